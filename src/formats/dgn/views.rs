//! Named views (type 5, level 3), which are read from the kept elements when they are asked for.

use anyhow::Result;

use super::element::{self, Element, kind};
use super::numbers::radix_50;
use super::settings::DesignPlane;
use super::{kept, linkage};
use crate::common::Common;
use crate::geometry::{Point, Vector};

const LEVEL: u8 = 3;
/// After the description, the view's flags and its levels.
const ORIGIN_AT: usize = 66;

pub struct NamedView {
    pub name: String,
    /// Towards the viewer.
    pub eye: Vector,
    /// Bottom left and top right, in model space.
    pub corners: [Point; 2],
}

fn read(element: &Element<'_>, plane: &DesignPlane) -> Result<NamedView> {
    let name = linkage::data(element.linkages(), linkage::VIEW_NAME).and_then(|data| data.get(..4));
    let mut fields = element.fields_at(ORIGIN_AT, true);
    let (mut origin, size) = (fields.point()?, fields.point()?);
    if !plane.is_3d {
        origin.z = 0.0;
    }
    // The size is unsigned, and the rows of the matrix are the view's axes.
    let size = size.coords.xy().map(|length| f64::from(length as i32 as u32));
    let axes = fields.double_matrix()?.transpose();
    Ok(NamedView {
        name: radix_50(name.unwrap_or_default()),
        eye: axes.column(2).into(),
        corners: [origin, origin + axes * size.push(0.0)].map(|corner| plane.to_master(corner)),
    })
}

/// Those that are whole, of every design file that has gone into the part.
pub fn named_views(common: &Common) -> Vec<NamedView> {
    let of_file = |run: Vec<u8>| {
        let (elements, _) = element::scan(&run);
        let plane = DesignPlane::read(elements.first()?).ok()?;
        let plane = DesignPlane { resolution: plane.resolution.max(1.0), ..plane };
        let views =
            elements.iter().filter(|it| (it.kind(), it.level()) == (kind::GROUP_DATA, LEVEL));
        Some(views.filter_map(|view| read(view, &plane).ok()).collect::<Vec<_>>())
    };
    kept::elements(common).into_iter().filter_map(of_file).flatten().collect()
}
