//! Each function, by its menu path and by its statement: the two must agree, and undo must undo.

use std::collections::BTreeSet;
use std::panic::catch_unwind;

use super::{Bench, PLAN};
use crate::function::Dispatcher;
use crate::overlays::TABLE;

/// The replies that do what each function's example does. The paths are a contract, so this is
/// also what keeps a menu number from changing. `|` parts the replies, and `¦` stands for a bar within one.
const REPLIES: &[(&str, &str)] = &[
    ("modals.level", "F.1.1|5"),
    ("modals.pen", "F.1.2|2"),
    ("modals.colour", "F.1.3|red"),
    ("modals.font", "F.1.4|2"),
    ("modals.apply", "F.1.5|3|P1|]"),
    ("modals.font-scale", "F.1.6|2"),
    ("modals.snapping", "F.1.7|off"),
    ("modals.grid", "F.1.8|5/2"),
    ("modals.angle", "F.1.9|30"),
    ("modals.scale", "F.1.10|2"),
    ("modals.text-size", "F.1.11|5"),
    ("modals.list", "F.1.12"),
    ("modals.colour-mode", "F.1.13|level"),
    ("constraints.include", "F.1.14.1|type|line, arc"),
    ("constraints.exclude", "F.1.14.2|1|1,5-9"),
    ("constraints.lift", "F.1.14.3|"),
    ("constraints.list", "F.1.14.4"),
    ("constraints.save", "F.1.14.5|HOLES"),
    ("constraints.recall", "F.1.14.6|holes"),
    ("constraints.delete", "F.1.14.7|holes"),
    ("constraints.chain-tolerance", "F.1.14.8|0.01"),
    ("modals.trim", "F.1.15.1|none"),
    ("modals.corners", "F.1.15.2.2"),
    ("grid.spacing", "F.1.16.1|10|5"),
    ("grid.origin", "F.1.16.2|2.5,1"),
    ("grid.display", "F.1.16.3|on"),
    ("blank.entities", "F.2.1|P1|]"),
    ("blank.others", "F.2.2|#1|]"),
    ("unblank.all", "F.2.3"),
    ("unblank.entities", "F.2.4|P1|]"),
    ("levels.off", "F.2.5|1,5-9"),
    ("levels.on", "F.2.6|all"),
    ("delete.entities", "F.3.1|0,0|]"),
    ("delete.last", "F.3.2"),
    ("delete.others", "F.3.3|P1|]"),
    ("file.continue", "F.4.1"),
    ("file.get", "F.4.2|COVER|||"),
    ("file.quit", "F.4.3"),
    ("file.suspend", "F.4.4"),
    ("nofile.continue", "F.4.5"),
    ("nofile.get", "F.4.6|COVER|||"),
    ("nofile.quit", "F.4.7|Y"),
    ("nofile.suspend", "F.4.8"),
    ("macro.run", "F.5.1.1|plan.grapl|50"),
    ("macro.record", "F.5.1.2|out.grapl"),
    ("macro.stop", "F.5.1.3"),
    ("variables.set", "F.5.2.1|w|8"),
    ("variables.list", "F.5.2.2"),
    ("variables.calculate", "F.5.2.3|AREA(C1)/2"),
    ("variables.delete", "F.5.2.4|w"),
    ("levels.list", "F.5.3.1"),
    ("levels.name", "F.5.3.2|5|WALLS"),
    ("levels.colour", "F.5.3.3|5|3"),
    ("levels.font", "F.5.3.4|5|centerline"),
    ("levels.move", "F.5.3.5|P1|]|5"),
    ("levels.pen", "F.5.3.6|5|2"),
    ("levels.new", "F.5.3.7|WALLS"),
    ("levels.of-entity", "F.5.3.8|P1"),
    ("levels.isolate", "F.5.3.9|5"),
    ("levels.merge", "F.5.3.10|0|5"),
    ("levels.unname", "F.5.3.11|walls"),
    ("levels.purge", "F.5.3.12"),
    ("attributes.add", "F.5.4.1|C1|]|BOLT, SIZE=M8, LENGTH=20"),
    ("attributes.change", "F.5.4.2|C1|]|BOLT|LENGTH|25"),
    ("attributes.remove", "F.5.4.3|14|bolt|]|bolt, size"),
    ("attributes.list", "F.5.4.4|7|]"),
    ("attributes.bill", "F.5.4.5|ALL|]|"),
    ("attributes.bill-csv", "F.5.4.6|ALL|]||out.csv"),
    ("names.give", "F.5.8.1|TYPE CIRCLE|]|HOLE"),
    ("names.rename", "F.5.8.2|C1|BORE"),
    ("names.remove", "F.5.8.3|C*|]"),
    ("names.list", "F.5.8.4"),
    ("parts.list", "F.6.1.3"),
    ("templates.place", "F.6.3.1|door|30,20"),
    ("templates.list", "F.6.3.2"),
    ("templates.library", "F.6.3.3|plan.cel"),
    ("exchange.import", "F.7.1|plan.dxf"),
    ("exchange.export", "F.7.2|out.dxf"),
    ("plot.file", "F.7.3.1|out.pdf"),
    ("plot.paper", "F.7.3.2|a3"),
    ("plot.orientation", "F.7.3.3|portrait"),
    ("plot.scale", "F.7.3.4|1:50"),
    ("plot.window", "F.7.3.5|0,0|40,30"),
    ("plot.whole", "F.7.3.6"),
    ("plot.view", "F.7.3.7|8"),
    ("plot.layout", "F.7.3.8|MODEL"),
    ("plot.pen", "F.7.3.9|2|0.25"),
    ("plot.fonts", "F.7.3.10|fixed"),
    ("plot.ink", "F.7.3.11|black"),
    ("plot.resolution", "F.7.3.12|300"),
    ("plot.list", "F.7.3.13"),
    ("bulk.input", "F.7.4.4|plan.csv"),
    ("definition.regenerate", "F.7.5"),
    ("exchange.export-dxf", "F.7.6|2|out.dxf"),
    ("exchange.export-stl", "F.7.7|2|out.stl|0.5"),
    ("zoom.fit", "F.8.1.1"),
    ("zoom.window", "F.8.1.2|0,0|40,30"),
    ("zoom.magnify", "F.8.1.3|"),
    ("zoom.centre", "F.8.1.4|30,20"),
    ("view.depth", "F.8.2|10"),
    ("view.change", "F.8.3.8"),
    ("zoom.previous", "F.8.1.5"),
    ("zoom.scale", "F.8.1.6|1/2"),
    ("zoom.save", "F.8.1.7|hub"),
    ("zoom.restore", "F.8.1.8|hub"),
    ("zoom.delete", "F.8.1.9|hub"),
    ("view.turn", "F.8.4.2|30|20"),
    ("view.turned", "F.8.4.3|CORNER|30|20"),
    ("view.auxiliary", "F.8.4.4|SLOPE|L1|0,40"),
    ("view.plane", "F.8.4.5|ROOF|0,0,0|40,0,0|0,30,-30"),
    ("view.eye", "F.8.4.6|A|1,2,3"),
    ("view.entity", "F.8.4.7|BORE|C1"),
    ("view.rename", "F.8.4.8|a|B"),
    ("view.delete", "F.8.4.9.9"),
    ("view.list", "F.8.4.10"),
    ("space.view", "F.8.5.1|top"),
    ("space.plane", "F.8.5.2|ROOF|0,0,0|40,0,0|0,30,-30"),
    ("space.entity", "F.8.5.3|BORE|C1"),
    ("space.off", "F.8.5.4"),
    ("areas.standard", "F.8.6.3.5|"),
    ("areas.grid", "F.8.6.4|3|2"),
    ("areas.split", "F.8.6.5|right|8"),
    ("areas.add", "F.8.6.6|1|0|0|70|100"),
    ("areas.resize", "F.8.6.7|1|0|0|70|100"),
    ("areas.remove", "F.8.6.8|2"),
    ("areas.work", "F.8.6.9.2"),
    ("areas.list", "F.8.6.10"),
    ("areas.save", "F.8.6.11|mine"),
    ("areas.recall", "F.8.6.12|mine"),
    ("areas.delete", "F.8.6.13|mine"),
    ("view.clip", "F.8.7.1|-5|10"),
    ("view.unclip", "F.8.7.2"),
    ("palette.set", "F.8.9.1|3||150|50|100"),
    ("palette.model", "F.8.9.2.3"),
    ("palette.list", "F.8.9.3"),
    ("palette.reset", "F.8.9.4"),
    ("viewing.borders", "F.8.10.1.2"),
    ("viewing.names", "F.8.10.2.2"),
    ("viewing.axes", "F.8.10.3.1"),
    ("blank.in-view", "F.2.7||P1|]"),
    ("unblank.in-view", "F.2.8||P1|]"),
    ("tablet.show", "F.5.6.1.1"),
    ("tablet.keys", "F.5.6.2|10,1|M6|F.11.2;DL=0,0;3"),
    ("tablet.macro", "F.5.6.3|<F12>|PLAN|plan.grapl"),
    ("tablet.clear", "F.5.6.4|r1c10"),
    ("tablet.page", "F.5.6.5|piping"),
    ("tablet.delete", "F.5.6.6|piping"),
    ("tablet.list", "F.5.6.7"),
    ("tablet.file", "F.5.6.8|out.toml"),
    ("guide.switch", "F.5.9"),
    ("view.named", "F.8.4.1|door"),
    ("layouts.show", "F.8.6.1|layout1"),
    ("layouts.list", "F.8.6.2"),
    ("point.screen", "F.9.1|30,20"),
    ("point.key-in", "F.9.2|30 20"),
    ("point.polar", "F.9.3|P1|20|30"),
    ("point.delta", "F.9.4|P1|20,5"),
    ("point.vectored", "F.9.5|P1|L1|5"),
    ("point.centre", "F.9.6|35,20"),
    ("point.at-angle", "F.9.7|C1|45"),
    ("point.end", "F.9.8|27,36"),
    ("point.intersection", "F.9.9|L1|C1|xlarge"),
    ("point.defining", "F.9.10|S1"),
    ("point.on-line", "F.9.11|L1|x|6"),
    ("point.normal", "F.9.12|P1|C1"),
    ("point.bearing", "F.9.13|P1|n|36|52|11.6|e|50"),
    ("point.at-parameter", "F.9.14|L1|0.5"),
    ("point.spherical", "F.9.16|20|60|45"),
    ("point.fan", "F.9.17|L1|0,0|45|135|3"),
    ("point.incremental", "F.9.18|L1|6"),
    ("point.stepped", "F.9.19|L1|15"),
    ("point.origin", "F.9.20"),
    ("line.screen", "F.10.1|0,0|DL=80,50"),
    ("line.key-in", "F.10.2|0,0|80,50"),
    ("line.join", "F.10.3|P1|80,50"),
    ("line.two-tangents", "F.10.4|0,10|40,5"),
    ("line.upright", "F.10.5|P1|v|25"),
    ("line.point-tangent", "F.10.6|P1|C1|right"),
    ("line.at-angle", "F.10.7|P1|30|L1|25"),
    ("line.parallel", "F.10.8|P1|L1"),
    ("line.perpendicular", "F.10.9|P1|L1"),
    ("line.at-distance", "F.10.10|L1|5|10,20"),
    ("line.parallel-tangent", "F.10.11|L1|10,25"),
    ("line.perpendicular-tangent", "F.10.12|L1|C1|xlarge"),
    ("line.divide", "F.10.13|L1|3"),
    ("line.join-curves", "F.10.14|9,0|21,10"),
    ("line.axis", "F.10.15.1"),
    ("line.chamfer", "F.10.16|30,0|0,20|5"),
    ("line.infinite", "F.10.17|0,0|30,40"),
    ("line.polar", "F.10.18|P1|30|25"),
    ("line.angled-chamfer", "F.10.19|L1|L2|5|30"),
    ("circle.screen", "F.11.1|20,10|23,14"),
    ("circle.key-in", "F.11.2|20,10|5"),
    ("circle.about-point", "F.11.3|P1|5"),
    ("circle.tangent-line", "F.11.4|P1|L1"),
    ("circle.tangent-curve", "F.11.5|P1|5,0"),
    ("circle.to-edge", "F.11.6|P1|P2"),
    ("circle.three-points", "F.11.7|P1|P2|P3"),
    ("circle.part", "F.11.8|C1|30|120"),
    ("circle.fillet", "F.11.9|30,0|0,20|5"),
    ("circle.inscribed", "F.11.10|L1|L2|L3"),
    ("circle.normal", "F.11.11|20,10|23,14"),
    ("circle.arc", "F.11.12|P1|5|0|90"),
    ("circle.three-point-arc", "F.11.13|0,0|6,0|6,8"),
    ("circle.round-string", "F.11.14|R1|5"),
    ("circle.round-one", "F.11.15|R1|5|38,28"),
    ("spline.free", "F.12.1|0,0|10,10|20,0|99,99|[|30,10|]"),
    ("spline.directed", "F.12.2|0,0|10,10|20,0|]|90|-90"),
    ("offset.curve", "F.12.3|R1|5|50,10"),
    ("offset.region", "F.12.4|R1|2|C1|]|5,5"),
    ("conic.ellipse", "F.12.5|P1|15|5|30"),
    ("conic.elliptical-arc", "F.12.6|20,10|15|5||0|135"),
    ("conic.parabola", "F.12.7|0,0|5|-20|20|90"),
    ("conic.hyperbola", "F.12.8|0,0|10|5|-15|15|"),
    ("conic.lofted", "F.12.9|0,0|10,20|30,0|0.4"),
    ("composite.join", "F.12.10|L1|L2|]"),
    ("polygon.triangle", "F.12.11|0,0|40,0|0,30"),
    ("polygon.rectangle", "F.12.12|40,30|0,0"),
    ("polygon.hexagon", "F.12.13|20,10|flats|13|"),
    ("string.lines-and-arcs", "F.12.14|0,0|DL=40|arc|40,20|0,20|thru|-5,10|close"),
    ("trim.by-boundaries", "F.12.15|36,0|L2|]"),
    ("trim.extend", "F.12.16|18,0|L2"),
    ("trim.lengthen", "F.12.17|18,0|5"),
    ("trim.break", "F.12.18|L1|10,0|]"),
    ("translate.by", "F.13.1|C1|]|30,20"),
    ("translate.from-to", "F.13.2|ALL|]|0,0|30,20"),
    ("move.rotate", "F.13.3|L1|]|0,0|30"),
    ("move.scale", "F.13.4|C1|]|0,0|2"),
    ("mirror.copy-in-line", "F.13.5.1|ALL|]|L1"),
    ("mirror.copy-in-positions", "F.13.5.2|C1|]|0,0|0,9"),
    ("mirror.flip-in-line", "F.13.5.3|C1|]|L1"),
    ("mirror.flip-in-positions", "F.13.5.4|C1|]|0,0|0,9"),
    ("move.duplicate", "F.13.6|C1|]|15,0|2"),
    ("move.stretch", "F.13.7|R1|]|30,-5|50,35|10,0"),
    ("array.rectangular", "F.13.8|C1|]|4|10|3|8||dont|6-7"),
    ("array.circular", "F.13.9|C1|]|0,0|6||"),
    ("group.explode", "F.13.10|R1|]"),
    ("group.gather", "F.13.11|C1|L1|]"),
    ("definition.replace", "F.13.12|P1||30,20"),
    ("verify.entity", "F.14.1|C1"),
    ("verify.distance", "F.14.2|0,0|30,40"),
    ("verify.angle", "F.14.3|L1|L2"),
    ("canon.show", "F.14.4.1|C1"),
    ("canon.edit", "F.14.4.2|C1|radius|8"),
    ("verify.count", "F.14.5|ALL|]"),
    ("definition.dependants", "F.14.6|P1"),
    ("verify.angle-at", "F.14.7|0,0|40,0|30,30"),
    ("modals.standard", "F.16.1.1|din"),
    ("note.standard", "F.16.2.1|10,5|BREAK ALL EDGES"),
    ("drafting.decimals", "F.16.1.2|1"),
    ("drafting.notation", "F.16.1.3|fraction"),
    ("drafting.fraction", "F.16.1.4|16"),
    ("drafting.angles", "F.16.1.5|seconds"),
    ("drafting.tolerance", "F.16.1.6|0.2|-0.1"),
    ("drafting.show", "F.16.1.7|basic"),
    ("drafting.dual", "F.16.1.8|brackets"),
    ("drafting.extension", "F.16.1.9|second"),
    ("drafting.ends", "F.16.1.10|first"),
    ("drafting.arrows", "F.16.1.11|out"),
    ("drafting.head", "F.16.1.12|tick"),
    ("drafting.symbol", "F.16.1.13|dia"),
    ("drafting.text", "F.16.1.14|4X <> THRU"),
    ("drafting.scale", "F.16.1.15|2"),
    ("drafting.slant", "F.16.1.16|15"),
    ("drafting.justify", "F.16.1.17|center"),
    ("drafting.list", "F.16.1.18"),
    ("drafting.reset", "F.16.1.19"),
    ("note.line", "F.16.2.2|L1|6,7|BEND LINE"),
    ("note.arc", "F.16.2.3|C1|0,33|THIS WAY UP"),
    ("note.lines", "F.16.2.4|10,5|NOTES:|1. DEBURR|2. ANODIZE|]"),
    ("dimension.entities", "F.16.3.1|horiz|3,30|30,15|12,40"),
    ("dimension.positions", "F.16.3.2|1|0,0|40,10|20,25"),
    ("dimension.line", "F.16.3.3|parlel|L1|5,30"),
    ("dimension.chain-entity", "F.16.3.4|base|D1|C1"),
    ("dimension.chain-position", "F.16.3.5|chain|D1|50,0"),
    ("dimension.radius", "F.16.3.6|C1|15,12"),
    ("dimension.diameter", "F.16.3.7|C1|15,12"),
    ("dimension.angle-lines", "F.16.3.8|L1|L2|30,12"),
    ("dimension.angle-vertex", "F.16.3.9|0,0|40,0|30,30|-20,0"),
    ("dimension.arc-length", "F.16.3.10|A1|0,40"),
    ("dimension.thickness", "F.16.3.11|C1|C2|30,0"),
    ("dimension.coordinate-entity", "F.16.3.12|2|0,0|C1|-8,15"),
    ("dimension.coordinate-position", "F.16.3.13|1|0,0|25,15|25,-8"),
    ("dimension.chamfer", "F.16.3.14|L1|-6.5,9.5"),
    ("dimension.taper", "F.16.3.15|conical|L1|L2|20.5,19"),
    ("label.entity", "F.16.4.1|C1|16,12|{DIA}20 {DEPTH}8"),
    ("label.position", "F.16.4.2|5,5|16,12|KNURL"),
    ("balloon.entity", "F.16.5.1|C1|24,18|7"),
    ("balloon.position", "F.16.5.2|5,5|24,18|7"),
    ("centreline.points", "F.16.6.1|0,0|60,0|]"),
    ("centreline.circles", "F.16.6.2|C1|C2|]"),
    ("centreline.bolt-circle", "F.16.6.3|C1|A1|]"),
    ("lining.boundary", "F.16.7.1|R1|steel||"),
    ("lining.curves", "F.16.7.2|R1|C1|]|bronze|135|2"),
    ("section.arrows", "F.16.8|0,-30|0,30|]|10,0|A"),
    ("frame.led", "F.16.9.1|L1|20,12|flatness|0.05"),
    ("frame.free", "F.16.9.2|10,20|position|{DIA}0.1{MMC}¦A¦B"),
    ("frame.composite-led", "F.16.9.3|L1|20,16|surfaceprofile|0.5¦A¦B|0.1¦A"),
    ("frame.composite-free", "F.16.9.4|10,20|10|{DIA}0.5¦A¦B¦C|{DIA}0.1¦A"),
    ("frame.datum", "F.16.9.5|L1|10,-10|A"),
    ("frame.target", "F.16.9.6|5,5|24,18|A1|{DIA}6"),
    ("symbol.texture", "F.16.10.1|L1|20,2|machined|1.6|GROUND"),
    ("symbol.define", "F.16.10.2|FLAG|T1|]|3,0"),
    ("symbol.place", "F.16.10.3|FLAG|30,20|90|2"),
    ("detail.magnify", "F.16.11|R1|]|40,30|5|80,30|4|A"),
    ("projected.entities", "F.16.12|L1|]|60,0"),
    ("modify.standard", "F.16.13.1|D1|]|din"),
    ("modify.decimals", "F.16.13.2|D1|]|1"),
    ("modify.notation", "F.16.13.3|D1|]|fraction"),
    ("modify.fraction", "F.16.13.4|D1|]|16"),
    ("modify.angles", "F.16.13.5|D1|]|seconds"),
    ("modify.tolerance", "F.16.13.6|D1|]|0.2|-0.1"),
    ("modify.show", "F.16.13.7|D1|]|basic"),
    ("modify.dual", "F.16.13.8|D1|]|brackets"),
    ("modify.extension", "F.16.13.9|D1|]|second"),
    ("modify.ends", "F.16.13.10|D1|]|first"),
    ("modify.arrows", "F.16.13.11|D1|]|out"),
    ("modify.head", "F.16.13.12|D1|]|tick"),
    ("modify.symbol", "F.16.13.13|D1|]|dia"),
    ("modify.text", "F.16.13.14|D1|]|4X <> THRU"),
    ("modify.scale", "F.16.13.15|D1|]|2"),
    ("modify.zeros", "F.16.13.20|D1|]|drop"),
    ("drafting.zeros", "F.16.1.20|drop"),
    ("modify.slant", "F.16.13.16|D1|]|15"),
    ("modify.position", "F.16.13.17|D1|55,20"),
    ("modify.size", "F.16.13.18|D1|]|5"),
    ("modify.adopt", "F.16.13.19|TYPE DIMENSION|]"),
    ("sheet.border", "F.16.14.1|a3||-100,-80|"),
    ("sheet.title", "F.16.14.2|S1|name|BEARING HOUSING"),
    ("drafting.isometric", "F.16.15.1|right"),
    ("isometric.circle", "F.16.15.2|20,10|8"),
    ("analysis.length", "F.18.1|ALL|]"),
    ("analysis.curvature", "F.18.2|0,10"),
    ("analysis.section", "F.18.3|R1|C1|]"),
    ("surface.paths", "F.15.1.1|7|9"),
    ("surface.modify-paths", "F.15.1.2|7|9|S1|]"),
    ("surface.silhouettes", "F.15.1.3|off"),
    ("surface.reverse", "F.15.1.4|E1"),
    ("vector.components", "F.15.2.1|5,5,0|0,0,30"),
    ("vector.between", "F.15.2.2|0,0,0|10,20,30"),
    ("vector.normal", "F.15.2.3|S1|6,0,8|5"),
    ("vector.scaled", "F.15.2.4|V1|-2"),
    ("vector.cross", "F.15.2.5|V1|V2"),
    ("vector.unit", "F.15.2.6|V1|5,0"),
    ("vector.polar", "F.15.2.7|5,5|20|30"),
    ("vector.planes", "F.15.2.8|PL1|PL2|20"),
    ("vector.sum", "F.15.2.9|V1|minus|V2"),
    ("vector.at-angle", "F.15.2.10|5,0|90|L1|10"),
    ("vector.normal-parameters", "F.15.2.11|S1|0.25|0.5|"),
    ("plane.coefficients", "F.15.3.1|0|0|1|-20"),
    ("plane.points", "F.15.3.2|30,0,0|0,30,0|0,0,30"),
    ("plane.parallel", "F.15.3.3|5,5,20|PL1"),
    ("plane.at-distance", "F.15.3.4|PL1|15"),
    ("plane.square-to-vector", "F.15.3.5|3,4|L1"),
    ("plane.square-to-plane", "F.15.3.6|0,0|30,40|PL1"),
    ("plane.square-to-two", "F.15.3.7|0,0,9|PL1|PL2"),
    ("plane.lines", "F.15.3.8|L1|L2"),
    ("spline.space", "F.15.4.1|0,0,0|toward|1,0,0|20,10,5|20,30,20|]"),
    ("machining.edges", "F.15.4.2|S1"),
    ("machining.path", "F.15.4.3|S1|1|0.25"),
    ("machining.intersection", "F.15.4.4|S1|S2"),
    ("draft.to-depth", "F.15.4.5|C1|-30|5"),
    ("draft.to-surface", "F.15.4.6|C1|S1|5"),
    ("draft.along", "F.15.4.7|C1|S1|0,0,-1"),
    ("draft.normal", "F.15.4.8|C1|S1"),
    ("machining.slices", "F.15.4.9|S1|]|PL1|3|6"),
    ("surface.revolved", "F.15.5.1|S1|L1|||"),
    ("surface.tabulated", "F.15.5.2|R1|0,0,15|capped"),
    ("surface.ruled", "F.15.5.3|L1|L2|"),
    ("surface.developable", "F.15.5.4|C1|C2|"),
    ("surface.mesh", "F.15.5.5|A1|A2|]|B1|B2|]|"),
    ("surface.fillet", "F.15.5.6|PL1|C1|3|13,0,3"),
    ("surface.varying-fillet", "F.15.5.7|E1|E2|3|8"),
    ("surface.offset", "F.15.5.8|S1|2"),
    ("surface.composite", "F.15.5.9|E1|E2|]"),
    ("surface.tube", "F.15.5.10|S1|4|"),
    ("surface.driven", "F.15.5.11|R1|S1|"),
    ("surface.face", "F.15.5.12|R1|C1|]"),
    ("surface.trimmed", "F.15.5.13|E1|C1|]|outside"),
    ("surface.capped", "F.15.5.14|C1"),
    ("solid.sphere", "F.15.6.1|10,20,30|15"),
    ("solid.cylinder", "F.15.6.2|0,0,0|0,30,0|10|2"),
    ("solid.cylinder-about", "F.15.6.3|L1|5|"),
    ("solid.cylinder-on-arc", "F.15.6.4|A1|25|"),
    ("solid.cone", "F.15.6.5|0,0,0|0,30,0|12|4|"),
    ("solid.torus", "F.15.6.6|0,0,0|30|8|"),
    ("solid.box", "F.15.6.7|0,0,0|40,30,20"),
    ("solid.hexahedron", "F.15.6.8|0,0,0|20,0,0|5,15,0|0,0,10"),
    ("bezier.polygon", "F.15.7.1|0,0|10,20|30,20|40,0|]"),
    ("bezier.through", "F.15.7.2|0,0|toward|0,1|15,12|40,0|]"),
    ("bezier.fitted", "F.15.7.3|3|0,0|10,8|fix|20,11|30,9|40,4|50,0|]"),
    ("bezier.blend", "F.15.7.4|L1|tangent|L2|curvature"),
    ("bezier.converted", "F.15.7.5|A1"),
    ("bezier.portion", "F.15.7.6|B1|0.25|1.2"),
    ("bezier.degree", "F.15.7.7|B1|5"),
    ("bezier.split", "F.15.7.8|B1|0.5"),
    ("bezier.pole", "F.15.7.9|B1|2|10,35"),
    ("bezier.match", "F.15.7.10|B1|L1|tangent"),
    ("bezier-surface.polygon", "F.15.8.1|3|0,0,0|15,0,10|30,0,0|0,20,0|15,20,-10|30,20,0|]"),
    ("bezier-surface.curves", "F.15.8.2|L1|L2|L3|]"),
    ("bezier-surface.boundaries", "F.15.8.3|B1|L1|L2|L3|]"),
    ("bezier-surface.swept", "F.15.8.4|B1|B2"),
    ("bezier-surface.portion", "F.15.8.6|E1|1|0.25|1.2"),
    ("bezier-surface.degree", "F.15.8.7|E1|2|3"),
    ("bezier-surface.split", "F.15.8.8|E1|1|0.5"),
    ("bezier-surface.pole", "F.15.8.9|E1|2|2|15,20,-10"),
    ("bezier-surface.match", "F.15.8.10|E2|E1|tangent"),
    ("surface.flat", "F.15.9|C1|40,0"),
    ("surface.facets", "F.15.10|S1|]|0.5"),
    ("hidden.drawing", "F.15.11|B1|]|8|100,0|"),
    ("hidden.everywhere", "F.8.8.1|dash"),
    ("hidden.in-view", "F.8.8.2|8|drop"),
    ("hidden.paths", "F.8.8.3|on"),
    ("point.on-surface", "F.9.15.1|12,0,16|S1"),
    ("point.pierce", "F.9.15.2|6,0|S1"),
    ("point.pierce-along", "F.9.15.3|-30,6|S1|V1"),
    ("point.curve-surface", "F.9.15.4|15,6|S1"),
    ("point.surface-parameters", "F.9.15.5|S1|0.5|0.25"),
    ("analysis.area", "F.18.4|S1|]"),
    ("analysis.volume", "F.18.5|S1|]"),
    ("analysis.mass", "F.18.6|B1|]|0.00785"),
    ("analysis.surface-curvature", "F.18.7|T1|]|40,0,0"),
    ("analysis.distance", "F.18.8|S1|L1"),
    ("analysis.thickness", "F.18.9|B1|]|10,10,25"),
    ("accumulator.add", "F.18.10.1|B1|]|2"),
    ("accumulator.subtract", "F.18.10.2|C1|]|"),
    ("accumulator.show", "F.18.10.3"),
    ("accumulator.clear", "F.18.10.4"),
    ("modals.units", "F.19.1|2"),
    ("units.convert", "F.19.2|inch"),
    ("units.resize", "F.19.3|2"),
];

#[test]
fn every_function_has_replies_here_a_key_of_its_own_and_help() {
    let functions: Vec<_> =
        Dispatcher::new(TABLE).functions().map(|located| located.function).collect();
    let keys: BTreeSet<&str> = functions.iter().map(|function| function.key).collect();
    assert_eq!(keys, REPLIES.iter().map(|(key, _)| *key).collect());
    assert_eq!(keys.len(), functions.len());
    for function in functions {
        assert!(function.help.ends_with('.') && !function.major.is_empty(), "{}", function.key);
    }
}

#[test]
fn every_function_has_a_statement_that_its_example_uses() {
    for function in Dispatcher::new(TABLE).functions().map(|located| located.function) {
        let statement = function.example.lines().last().unwrap();
        let is_call = |text: &str| text.split('/').next() == Some(function.major);
        let unnamed = statement.split_once(" = ").map_or("", |(_, rest)| rest);
        assert!(is_call(statement) || is_call(unnamed), "{}", function.key);
    }
}

#[test]
fn the_menus_and_the_statement_agree_and_one_undo_takes_either_back() {
    let fails = |(key, replies): &&(&str, &str)| catch_unwind(|| compare(key, replies)).is_err();
    let failures: Vec<_> = REPLIES.iter().filter(fails).collect();
    assert!(failures.is_empty(), "{failures:?}");
}

fn compare(key: &str, replies: &str) {
    let example = Dispatcher::new(TABLE).by_key(key).unwrap().function.example;
    let lines: Vec<String> = example.lines().map(|line| format!(":{line}")).collect();
    let (last, setting_up) = lines.split_last().unwrap();
    // The menus do not name what they make.
    let named = last.split_once(" = ").filter(|(name, _)| !name.contains('/'));
    let statement = named.map_or(last.clone(), |(_, rest)| format!(":{rest}"));
    let by_statement = outcome(setting_up, &[&statement]);
    let by_menu = outcome(setting_up, &replies.split('|').collect::<Vec<_>>());
    assert!(by_menu == by_statement, "{key}: {:?} and {:?}", by_menu.said, by_statement.said);
    assert!(by_menu.did_something, "{key}");
}

struct Part(crate::common::Common);

/// Steps differ where one entity was named and the other pointed at, so they are compared by their parents.
impl PartialEq for Part {
    fn eq(&self, other: &Self) -> bool {
        let contents = |Self(part): &Self| {
            let entity = |(pointer, _)| {
                (part.entity(pointer).unwrap(), part.parents(pointer).unwrap(), part.label(pointer))
            };
            (
                part.drawn_entries().map(entity).collect::<Vec<_>>(),
                part.modals.clone(),
                part.tables().tab5.clone(),
            )
        };
        let has_steps = !self.0.steps().unwrap().is_empty();
        if has_steps { contents(self) == contents(other) } else { self.0 == other.0 }
    }
}

#[derive(PartialEq)]
struct Outcome {
    part: Part,
    window: crate::display::Window,
    is_over: bool,
    files: usize,
    said: Vec<String>,
    did_something: bool,
}

fn outcome(setting_up: &[String], replies: &[&str]) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    let here = folder.path().display().to_string();
    let located = |line: &str| {
        line.replace('¦', "|")
            .replace("plan.", PLAN.trim_end_matches("dxf"))
            .replace("out.", &format!("{here}/out."))
    };
    let mut bench = Bench::new(folder.path());
    setting_up.iter().for_each(|line| bench.line(&located(line)));
    bench.line("<PgDn>");
    let (before, window_before) = (bench.part(), bench.session.station().viewport.work().window);
    let id_before = bench.session.station().workspace.id.clone();
    replies.iter().for_each(|line| bench.line(&located(line)));

    let station = bench.session.station();
    let lines = station.message.iter().map(|(_, line)| line.replace(&here, ""));
    let said: Vec<String> =
        lines.filter(|line| !line.starts_with("FILED") && !line.contains(super::JOURNAL)).collect();
    let (part, window, is_over) =
        (bench.part(), station.viewport.work().window, bench.session.is_over());
    let has_left = station.workspace.id != id_before;
    let has_guide = station.guide.is_some();
    let files = folder.path().read_dir().unwrap().count();
    drop(station);
    if part != before && !is_over && !has_left {
        bench.line("<C-z>");
        assert!(bench.part() == before, "undo of {replies:?}");
        bench.line("<C-y>");
        assert!(bench.part() == part, "redo of {replies:?}");
    }
    bench.check_macros();
    let did_something = part != before
        || window != window_before
        || is_over
        || has_left
        || has_guide
        || files > 0
        || !said.is_empty();
    Outcome { part: Part(part), window, is_over, files, said, did_something }
}
