//! A page as a PNG file.

use std::io::Write;

use anyhow::{Result, ensure};

use crate::device::Canvas;
use crate::geometry::Vector2;

/// A0 at 300 dpi. Each takes four bytes while it is drawn.
const MOST_PIXELS: f64 = 150e6;
const MILLIMETRES_PER_INCH: f64 = 25.4;

pub fn blank(paper: Vector2, dots_per_inch: u32) -> Result<Canvas> {
    let scale = f64::from(dots_per_inch) / MILLIMETRES_PER_INCH;
    let size = (paper * scale).map(|pixels| pixels.round().max(1.0));
    ensure!(
        size.product() <= MOST_PIXELS,
        "{} by {} pixels is past the limit of {MOST_PIXELS} in all; use a lower dpi or smaller paper",
        size.x,
        size.y
    );
    Canvas::new([size.x as u32, size.y as u32], scale, [u8::MAX; 3])
}

/// The file states its resolution, so that it can be printed to scale.
pub fn encode(canvas: &Canvas, dots_per_inch: u32) -> Result<Vec<u8>> {
    let per_metre = (f64::from(dots_per_inch) * 1000.0 / MILLIMETRES_PER_INCH).round() as u32;
    let ([width, height], mut bytes) = (canvas.size(), Vec::new());
    let mut encoder = png::Encoder::new(&mut bytes, width, height);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_filter(png::Filter::Up);
    let unit = png::Unit::Meter;
    encoder.set_pixel_dims(Some(png::PixelDimensions { xppu: per_metre, yppu: per_metre, unit }));
    let mut writer = encoder.write_header()?;
    let mut stream = writer.stream_writer()?;
    for row in canvas.rows() {
        stream.write_all(row.collect::<Vec<_>>().as_flattened())?;
    }
    stream.finish()?;
    writer.finish()?;
    Ok(bytes)
}
