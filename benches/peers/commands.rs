//! Whole commands.

use anyhow::Result;

use crate::Plan;
use crate::timing::{DDN, ROUNDS, compare, compare_over, medians, seconds};

pub fn beside_peers(Plan { dxf, entities, .. }: &Plan) -> Result<()> {
    println!("\n{entities} entities");
    compare("read", &[DDN, "info", dxf], &["ogrinfo", "-so", "-al", dxf])?;
    let [ours, theirs] = medians(21, [&[DDN, "info", dxf], &["md5sum", dxf]])?;
    println!("read: ddn {ours:.3} s, md5sum {theirs:.3} s: {:.1} times as long", ours / theirs);
    let (ours, theirs) =
        ([DDN, "convert", dxf, "ours.dxf"], ["ogr2ogr", "-f", "DXF", "theirs.dxf", dxf]);
    compare_over(3, "to DXF", &ours, &theirs)?;
    let design = &dxf.replace(".dxf", ".dgn");
    seconds(&[DDN, "convert", dxf, design])?;
    compare("read as DGN", &[DDN, "info", design], &["ogrinfo", "-so", "-al", design])
}

/// Each job with its arguments.
fn jobs(Plan { dxf, tape3, .. }: &Plan) -> [(&str, Vec<&str>); 7] {
    [
        ("info", vec![DDN, "info", dxf]),
        ("show DXF", vec![DDN, "show", dxf]),
        ("show TAPE3", vec![DDN, "show", tape3]),
        ("to DXF", vec![DDN, "convert", dxf, "out.dxf"]),
        ("to DGN", vec![DDN, "convert", dxf, "out.dgn"]),
        ("to TAPE3", vec![DDN, "convert", dxf, "out.tape3"]),
        ("to SVG", vec![DDN, "convert", dxf, "out.svg"]),
    ]
}

pub fn growth(smaller: &Plan, larger: &Plan) -> Result<()> {
    println!("\n{} entities, and {}", smaller.entities, larger.entities);
    let size = std::fs::metadata(&larger.dxf)?.len() as f64;
    for ((job, first), (_, second)) in jobs(smaller).into_iter().zip(jobs(larger)) {
        let ([short, long], peak) = (medians(ROUNDS, [&first, &second])?, peak_memory(&second)?);
        println!(
            "{job}: {short:.3} s, {long:.3} s: {:.1} times as long; peak memory {:.2} times the DXF",
            long / short,
            peak / size
        );
    }
    compare("show TAPE3, beside DXF", &[DDN, "show", &larger.tape3], &[DDN, "show", &larger.dxf])
}

fn peak_memory(call: &[&str]) -> Result<f64> {
    seconds(&[&["/usr/bin/time", "-f", "%M", "-o", "peak"], call].concat())?;
    Ok(1024.0 * std::fs::read_to_string("peak")?.trim().parse::<f64>()?)
}
