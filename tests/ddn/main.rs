//! Black-box tests: the program as users run it.

mod architecture;
mod archives;
mod attributes;
mod bulk;
mod cl_files;
mod command_line;
mod constructions;
mod dgn_cells;
mod dgn_faults;
mod dgn_geometry;
mod dgn_writing;
mod dialogue;
mod diff;
mod docs;
mod drafting;
mod dxb;
mod dxf_faults;
mod dxf_geometry;
mod dxf_later;
mod dxf_round_trip;
#[cfg(unix)]
mod fallbacks;
mod gcode;
mod iges;
mod isff;
mod language;
mod machining;
mod macros;
mod manipulation;
mod metafile_faults;
mod metafile_geometry;
mod metafile_scenes;
mod metafile_writing;
mod modals;
mod part_files;
mod part_management;
mod patterns;
mod picture;
mod pixel_readers;
#[cfg(unix)]
mod pixels;
mod plot_readers;
mod plots;
#[cfg(unix)]
mod preferences;
#[cfg(unix)]
mod pseudo_terminal;
mod recording;
mod regeneration;
mod selection;
mod solids;
mod stl;
#[cfg(unix)]
mod storage_tube;
mod support;
mod sweeps;
mod tablet;
mod tektronix;
#[cfg(unix)]
mod terminal;
mod views;
