//! PDF. Each page is drawn in millimetres, and has no fonts, dates or text of the user's.

use pdf_writer::types::{LineCapStyle, LineJoinStyle};
use pdf_writer::{Content, Filter, Finish, Pdf, Rect, Ref};

use super::surface::{Nib, Piece, Rgb, Surface, Trail, cubics};
use crate::geometry::region::Outline;
use crate::geometry::{Point2, Vector2};

const POINTS_PER_MILLIMETRE: f64 = 72.0 / 25.4;
/// Higher levels take several times as long, and save a few percent.
const COMPRESSION_LEVEL: u8 = 2;

pub struct PdfPage {
    paper: Vector2,
    content: Content,
    nib: Option<Nib>,
}

/// A page that is ready to be bound.
pub struct PdfLeaf {
    paper: Vector2,
    compressed: Vec<u8>,
}

impl PdfPage {
    pub fn new(paper: Vector2) -> Self {
        let (mut content, scale) = (Content::new(), POINTS_PER_MILLIMETRE as f32);
        content.transform([scale, 0.0, 0.0, scale, 0.0, 0.0]);
        content.set_line_cap(LineCapStyle::RoundCap).set_line_join(LineJoinStyle::RoundJoin);
        Self { paper, content, nib: None }
    }

    pub fn finish(self) -> PdfLeaf {
        let content = self.content.finish();
        let compressed = miniz_oxide::deflate::compress_to_vec_zlib(&content, COMPRESSION_LEVEL);
        PdfLeaf { paper: self.paper, compressed }
    }

    fn move_to(&mut self, point: Point2) {
        self.content.move_to(rounded(point.x), rounded(point.y));
    }

    fn line_to(&mut self, point: Point2) {
        self.content.line_to(rounded(point.x), rounded(point.y));
    }

    fn curve_to(&mut self, controls: [Point2; 3]) {
        let [first, second, end] = controls.map(|point| point.map(rounded));
        self.content.cubic_to(first.x, first.y, second.x, second.y, end.x, end.y);
    }
}

fn rounded(value: f64) -> f32 {
    ((value * 1000.0).round() / 1000.0) as f32
}

fn shares(colour: Rgb) -> [f32; 3] {
    colour.map(|channel| rounded(f64::from(channel) / 255.0))
}

impl Surface for PdfPage {
    fn stroke(&mut self, trail: &Trail, nib: Nib) {
        if self.nib.replace(nib) != Some(nib) {
            let [red, green, blue] = shares(nib.colour);
            self.content.set_stroke_rgb(red, green, blue).set_line_width(rounded(nib.width));
        }
        self.move_to(trail.start);
        for piece in &trail.pieces {
            match piece {
                Piece::LineTo(end) => self.line_to(*end),
                Piece::Arc(arc) => cubics(arc).for_each(|controls| self.curve_to(controls)),
            }
        }
        self.content.stroke();
    }

    fn fill(&mut self, outlines: &[Outline], colour: Rgb) {
        let [red, green, blue] = shares(colour);
        self.content.set_fill_rgb(red, green, blue);
        for corners in outlines {
            self.move_to(corners[0]);
            corners[1..].iter().for_each(|corner| self.line_to(*corner));
            self.content.close_path();
        }
        self.content.fill_even_odd();
    }
}

pub fn bind_pdf(leaves: &[PdfLeaf]) -> Vec<u8> {
    let (catalogue, tree) = (Ref::new(1), Ref::new(2));
    let page_of = |index: usize| Ref::new(3 + 2 * index as i32);
    let mut pdf = Pdf::new();
    // A print dialog would otherwise shrink the page to fit, and spoil its scale.
    let mut root = pdf.catalog(catalogue);
    root.pages(tree).viewer_preferences().pair(name("PrintScaling"), name("None"));
    root.finish();
    pdf.pages(tree).kids((0..leaves.len()).map(page_of)).count(leaves.len() as i32);
    for (index, leaf) in leaves.iter().enumerate() {
        let size = (leaf.paper * POINTS_PER_MILLIMETRE).map(rounded);
        let contents = page_of(index).next();
        let mut page = pdf.page(page_of(index));
        page.parent(tree).media_box(Rect::new(0.0, 0.0, size.x, size.y)).contents(contents);
        page.resources();
        page.finish();
        pdf.stream(contents, &leaf.compressed).filter(Filter::FlateDecode);
    }
    pdf.finish()
}

fn name(text: &str) -> pdf_writer::Name<'_> {
    pdf_writer::Name(text.as_bytes())
}
