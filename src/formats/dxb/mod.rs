//! DXB, AutoCAD's compact file of simple geometry. `docs/dxb.md` says what is kept.

mod items;
mod read;
mod write;

pub use items::is_dxb;
pub use read::read;
pub use write::write;
