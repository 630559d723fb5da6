//! The types of object: their names in text, their tags in binary, and what their data is.
//!
//! Where the 1995 reference and the files of QuickDraw 3D 1.6 differ, the files'
//! spelling is the one that is written.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::syntax::layouts::{self, Layout};
use Part::{Choice, Preset, Reals, Special, Text, Wholes};

/// What an object does in a scene.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    // An ordered display group sorts its members in this order.
    Transform,
    Style,
    AttributeSet,
    Shader,
    Geometry,
    Group,
    Camera,
    /// Lights, textures and the like, which a table of contents may list.
    Shareable,
    Unknown,
    /// It means something only as the child of another.
    Data,
    /// It holds the file together.
    Syntax,
}

/// The words that stand in text for the values of a field.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Words {
    /// The first for each value is the one that is written.
    pub meanings: &'static [(&'static str, u32)],
    /// Whether several may be joined by `|`.
    pub are_flags: bool,
}

const fn one_of(meanings: &'static [(&'static str, u32)]) -> Words {
    Words { meanings, are_flags: false }
}

const fn any_of(meanings: &'static [(&'static str, u32)]) -> Words {
    Words { meanings, are_flags: true }
}

pub mod cap {
    pub const TOP: u32 = 1;
    pub const BOTTOM: u32 = 2;
    pub const INTERIOR: u32 = 4;
}

pub mod traversal {
    pub const INLINE: u32 = 1;
    pub const DO_NOT_DRAW: u32 = 2;
}

pub const ORGANISATIONS: Words = any_of(&[("Normal", 0), ("Stream", 1), ("Database", 2)]);
pub const BOOLEAN: Words = one_of(&[("False", 0), ("True", 1), ("Off", 0), ("On", 1)]);
pub const ENDIAN: Words = one_of(&[("BigEndian", 0), ("LittleEndian", 1)]);
pub const PACKING: Words = one_of(&[("Include", 0), ("Exclude", 1)]);
pub const SUBDIVISION: Words = one_of(&[("Constant", 0), ("WorldSpace", 1), ("ScreenSpace", 2)]);
pub const PIXELS: Words = one_of(&[
    ("RGB32", 0),
    ("ARGB32", 1),
    ("RGB16", 2),
    ("ARGB16", 3),
    ("RGB16_565", 4),
    ("RGB24", 5),
]);
pub const CAPS: Words =
    any_of(&[("None", 0), ("Top", cap::TOP), ("Bottom", cap::BOTTOM), ("Interior", cap::INTERIOR)]);
pub const TRAVERSAL: Words = any_of(&[
    ("None", 0),
    ("Inline", traversal::INLINE),
    ("IsInline", traversal::INLINE),
    ("DoNotDraw", traversal::DO_NOT_DRAW),
    ("NoBoundingBox", 4),
    ("NoBoundingSphere", 8),
    ("DoNotPick", 16),
    ("DoNotBound", 32),
]);
const SWITCH: Words = one_of(&[("Off", 0), ("On", 1), ("False", 0), ("True", 1)]);
const AXIS: Words = one_of(&[("X", 0), ("Y", 1), ("Z", 2)]);
const HINT: Words = one_of(&[("Complex", 0), ("Concave", 1), ("Convex", 2)]);
const BACKFACING: Words = one_of(&[
    ("Both", 0),
    ("Culled", 1),
    ("Flipped", 2),
    ("CullFront", 3),
    ("Remove", 1),
    ("Flip", 2),
]);
const INTERPOLATION: Words = one_of(&[("None", 0), ("Vertex", 1), ("Pixel", 2)]);
const FILL: Words = one_of(&[("Filled", 0), ("Edges", 1), ("Points", 2), ("Empty", 3)]);
const WINDING: Words = one_of(&[("CounterClockwise", 0), ("Clockwise", 1)]);
const PICK_PARTS: Words = any_of(&[("Object", 0), ("Face", 1), ("Edge", 2), ("Vertex", 4)]);
const SMOOTHED: Words = any_of(&[("Edges", 1), ("Filled", 2), ("FullScreen", 4)]);
const FOG: Words =
    one_of(&[("Linear", 0), ("Exponential", 1), ("ExponentialSquared", 2), ("Alpha", 3)]);
const FALL_OFF: Words = one_of(&[("None", 0), ("Linear", 1), ("Exponential", 2), ("Cosine", 3)]);
const BOUNDARY: Words = one_of(&[("Wrap", 0), ("Clamp", 1)]);

/// A run of an object's data. Each but the last kind makes one field.
#[derive(Clone, Copy)]
pub enum Part {
    /// So many rows, of so many each.
    Reals(usize, usize),
    Wholes(usize),
    Choice(&'static Words),
    Text,
    /// Reals, and their defaults. There may be none; otherwise there are at least so many.
    Preset(usize, &'static [f32]),
    Special(Layout),
}

/// Three axes and an origin.
const BOX: [f32; 12] = [1., 0., 0., 0., 1., 0., 0., 0., 1., 0., 0., 0.];
/// Then the limits of U and of V.
const QUADRIC: [f32; 16] = [1., 0., 0., 0., 1., 0., 0., 0., 1., 0., 0., 0., 0., 1., 0., 1.];
/// With a ratio before its limits.
const TORUS: [f32; 17] = [1., 0., 0., 0., 1., 0., 0., 0., 1., 0., 0., 0., 1., 0., 1., 0., 1.];
const DISK: [f32; 13] = [1., 0., 0., 0., 1., 0., 0., 0., 0., 0., 1., 0., 1.];
const ELLIPSE: [f32; 11] = [2., 0., 0., 0., 1., 0., 0., 0., 0., 0., 1.];

struct Entry {
    kind: Kind,
    name: &'static str,
    tag: [u8; 4],
    class: Class,
    parts: &'static [Part],
}

macro_rules! kinds {
    ($($class:ident { $($kind:ident $name:literal $tag:literal [$($part:expr),*];)* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Kind { $($($kind,)*)* }

        static ENTRIES: &[Entry] = &[$($(Entry {
            kind: Kind::$kind, name: $name, tag: *$tag, class: Class::$class, parts: &[$($part),*],
        },)*)*];
    };
}

kinds! {
    Syntax {
        Header "3DMetafile" b"3DMF" [Special(layouts::header)];
        Contents "TableOfContents" b"toc " [Special(layouts::contents)];
        Reference "Reference" b"rfrn" [Wholes(1)];
        Type "Type" b"type" [Special(layouts::type_number), Text];
        Container "Container" b"cntr" [];
        BeginGroup "BeginGroup" b"bgng" [];
        EndGroup "EndGroup" b"endg" [];
        Push "Push" b"push" [];
        Pop "Pop" b"pop " [];
    }
    Geometry {
        Point "Point" b"pnt " [Preset(3, &[0.; 3])];
        Line "Line" b"line" [Reals(2, 3)];
        Polyline "PolyLine" b"plyl" [Special(layouts::vertices)];
        Triangle "Triangle" b"trng" [Reals(3, 3)];
        Polygon "Polygon" b"plyg" [Special(layouts::vertices)];
        GeneralPolygon "GeneralPolygon" b"gpgn" [Special(layouts::contours)];
        Box "Box" b"box " [Preset(12, &BOX)];
        Trigrid "TriGrid" b"trig" [Special(layouts::trigrid)];
        Mesh "Mesh" b"mesh" [Special(layouts::vertices), Special(layouts::faces)];
        TriMesh "TriMesh" b"tmsh" [Special(layouts::trimesh)];
        Ellipse "Ellipse" b"elps" [Preset(9, &ELLIPSE)];
        Curve "NURBCurve" b"nrbc" [Special(layouts::curve::<4>)];
        Patch "NURBPatch" b"nrbp" [Special(layouts::patch)];
        Ellipsoid "Ellipsoid" b"elpd" [Preset(12, &QUADRIC)];
        Cylinder "Cylinder" b"cyln" [Preset(12, &QUADRIC)];
        Cone "Cone" b"cone" [Preset(12, &QUADRIC)];
        Torus "Torus" b"tors" [Preset(13, &TORUS)];
        Disk "Disk" b"disk" [Preset(9, &DISK)];
        Marker "Marker" b"mrkr" [Reals(1, 3), Special(layouts::bitmap)];
        PixmapMarker "PixmapMarker" b"mrkp" [Reals(1, 3), Special(layouts::offsets), Special(layouts::pixmap)];
    }
    Transform {
        Translate "Translate" b"trns" [Reals(1, 3)];
        Scale "Scale" b"scal" [Reals(1, 3)];
        Matrix "Matrix" b"mtrx" [Reals(4, 4)];
        Rotate "Rotate" b"rott" [Choice(&AXIS), Reals(1, 1)];
        RotateAboutPoint "RotateAboutPoint" b"rtap" [Choice(&AXIS), Reals(1, 4)];
        RotateAboutAxis "RotateAboutAxis" b"rtaa" [Reals(1, 7)];
        Quaternion "Quaternion" b"qtrn" [Reals(1, 4)];
        Reset "Reset" b"rset" [];
    }
    Group {
        Group "Group" b"grup" [];
        DisplayGroup "DisplayGroup" b"dspg" [];
        OrderedGroup "OrderedDisplayGroup" b"ordg" [];
        ProxyGroup "IOProxyDisplayGroup" b"iopx" [];
        LightGroup "LightGroup" b"lghg" [];
        InfoGroup "InfoGroup" b"info" [];
    }
    AttributeSet {
        AttributeSet "AttributeSet" b"attr" [];
    }
    Style {
        Backfacing "BackfacingStyle" b"bckf" [Choice(&BACKFACING)];
        Interpolation "InterpolationStyle" b"intp" [Choice(&INTERPOLATION)];
        Fill "FillStyle" b"fist" [Choice(&FILL)];
        Highlight "HighlightStyle" b"high" [];
        Subdivision "SubdivisionStyle" b"sbdv" [Special(layouts::subdivision)];
        Orientation "OrientationStyle" b"ofdr" [Choice(&WINDING)];
        ReceiveShadows "ReceiveShadowsStyle" b"rcsh" [Choice(&BOOLEAN)];
        CastShadows "CastShadowsStyle" b"cash" [Choice(&BOOLEAN)];
        PickId "PickIDStyle" b"pkid" [Wholes(1)];
        PickParts "PickPartsStyle" b"pkpt" [Choice(&PICK_PARTS)];
        LineWidth "LineWidthStyle" b"lnwd" [Reals(1, 1)];
        AntiAlias "AntiAliasStyle" b"anti" [Choice(&SWITCH), Choice(&SMOOTHED), Reals(1, 1)];
        Fog "FogStyle" b"fogg" [Choice(&SWITCH), Choice(&FOG), Reals(1, 7)];
    }
    Shader {
        TextureShader "TextureShader" b"txsu" [];
        Phong "PhongIllumination" b"phil" [];
        Lambert "LambertIllumination" b"lmil" [];
        Unlit "NULLIllumination" b"nuil" [];
    }
    Camera {
        Orthographic "OrthographicCamera" b"orth" [Reals(1, 4)];
        ViewPlane "ViewPlaneCamera" b"vwpl" [Reals(1, 5)];
        ViewAngle "ViewAngleAspectCamera" b"vana" [Reals(1, 2)];
    }
    Shareable {
        ViewHints "ViewHints" b"vwhn" [];
        Set "Set" b"set " [];
        CString "CString" b"strc" [Text];
        Unicode "Unicode" b"uncd" [Special(layouts::unicode)];
        PixmapTexture "PixmapTexture" b"txpm" [Special(layouts::pixmap)];
        MipmapTexture "MipmapTexture" b"txmm" [Special(layouts::mipmap)];
        AmbientLight "AmbientLight" b"ambn" [];
        DirectionalLight "DirectionalLight" b"drct" [Reals(1, 3), Choice(&BOOLEAN)];
        PointLight "PointLight" b"pntl" [Reals(1, 3), Special(layouts::attenuation), Choice(&BOOLEAN)];
        SpotLight "SpotLight" b"spot" [
            Reals(2, 3), Choice(&BOOLEAN), Special(layouts::attenuation), Reals(1, 2), Choice(&FALL_OFF)
        ];
        WireFrame "WireFrame" b"wrfr" [];
        InteractiveRenderer "InteractiveRenderer" b"ctwn" [];
        GenericRenderer "GenericRenderer" b"gnrr" [];
    }
    Data {
        DiffuseColour "DiffuseColor" b"kdif" [Reals(1, 3)];
        SpecularColour "SpecularColor" b"kspc" [Reals(1, 3)];
        SpecularControl "SpecularControl" b"cspc" [Reals(1, 1)];
        Transparency "TransparencyColor" b"kxpr" [Reals(1, 3)];
        SurfaceUv "SurfaceUV" b"sruv" [Reals(1, 2)];
        ShadingUv "ShadingUV" b"shuv" [Reals(1, 2)];
        SurfaceTangent "SurfaceTangent" b"srtn" [Reals(2, 3)];
        Normal "Normal" b"nrml" [Reals(1, 3)];
        AmbientCoefficient "AmbientCoefficient" b"camb" [Reals(1, 1)];
        HighlightState "HighlightState" b"hlst" [Choice(&BOOLEAN)];
        AttributeArray "AttributeArray" b"atar" [Special(layouts::attribute_array)];
        TopCapSet "TopCapAttributeSet" b"tcas" [];
        BottomCapSet "BottomCapAttributeSet" b"bcas" [];
        FaceCapSet "FaceCapAttributeSet" b"fcas" [];
        InteriorCapSet "InteriorCapAttributeSet" b"icas" [];
        SegmentList "GeometryAttributeSetList" b"gasl" [Special(layouts::set_list)];
        FaceList "FaceAttributeSetList" b"fasl" [Special(layouts::set_list)];
        VertexList "VertexAttributeSetList" b"vasl" [Special(layouts::set_list)];
        MeshCorners "MeshCorners" b"crnr" [Special(layouts::indices)];
        MeshEdges "MeshEdges" b"edge" [Special(layouts::indices)];
        PolygonHint "GeneralPolygonHint" b"gplh" [Choice(&HINT)];
        Caps "Caps" b"caps" [Choice(&CAPS)];
        TrimLoop "TrimLoop" b"trml" [];
        TrimCurve "NURBCurve2D" b"nb2c" [Special(layouts::curve::<3>)];
        GroupState "DisplayGroupState" b"dgst" [Choice(&TRAVERSAL)];
        GroupBounds "DisplayGroupBBox" b"dgbb" [Reals(2, 3), Choice(&BOOLEAN)];
        LightData "Light" b"lght" [Choice(&BOOLEAN), Reals(1, 4)];
        Placement "CameraPlacement" b"cmpl" [Reals(3, 3)];
        Range "CameraRange" b"cmrg" [Reals(1, 2)];
        Viewport "CameraViewPort" b"cmvp" [Reals(1, 4)];
        ShaderData "Shader" b"shdr" [Choice(&BOUNDARY), Choice(&BOUNDARY)];
        ShaderTransform "ShaderTransform" b"sdxf" [Reals(4, 4)];
        ShaderUvTransform "ShaderUVTransform" b"sduv" [Reals(3, 3)];
        ImageMask "ImageMask" b"immk" [Special(layouts::image_mask)];
        ImageDimensions "ImageDimensions" b"imdm" [Wholes(2)];
        ImageClearColour "ImageClearColor" b"imcc" [Special(layouts::all_reals)];
        UnixPath "UnixPath" b"unix" [Text];
        MacintoshPath "MacintoshPath" b"alis" [Text];
        NameAttribute "NameAttribute" b"name" [];
        // An element of a registered type that has no data. Its one field is the type's name, and
        // it is never known by this name or tag.
        Element "" b"\0\0\0\0" [];
    }
    Unknown {
        UnknownText "UnknownText" b"uktx" [Text, Text];
        UnknownBinary "UnknownBinary" b"ukbn" [Special(layouts::unknown_binary)];
    }
}

/// The reference's spellings, where they are not those of real files.
const OTHER_NAMES: [(&str, Kind); 10] = [
    ("3DMF", Kind::Header),
    ("LightData", Kind::LightData),
    ("ShaderData", Kind::ShaderData),
    ("ReceiveShadows", Kind::ReceiveShadows),
    ("TranslateTransform", Kind::Translate),
    ("RotateTransform", Kind::Rotate),
    ("ScaleTransform", Kind::Scale),
    ("MatrixTransform", Kind::Matrix),
    ("ResetTransform", Kind::Reset),
    ("Name", Kind::NameAttribute),
];
const OTHER_TAGS: [(&[u8; 4], Kind); 8] = [
    (b"plin", Kind::Polyline),
    (b"plig", Kind::Polygon),
    (b"ornt", Kind::Orientation),
    (b"sdcl", Kind::Subdivision),
    (b"list", Kind::DisplayGroup),
    (b"ordl", Kind::OrderedGroup),
    (b"prxy", Kind::ProxyGroup),
    (b"glgh", Kind::LightGroup),
];

fn spelled_entries() -> impl Iterator<Item = &'static Entry> {
    ENTRIES.iter().filter(|entry| entry.kind != Kind::Element)
}

impl Kind {
    fn entry(self) -> &'static Entry {
        &ENTRIES[self as usize]
    }

    pub fn name(self) -> &'static str {
        self.entry().name
    }

    pub fn tag(self) -> u32 {
        u32::from_be_bytes(self.entry().tag)
    }

    pub fn class(self) -> Class {
        self.entry().class
    }

    pub fn parts(self) -> &'static [Part] {
        self.entry().parts
    }

    /// Whether its data is other objects.
    pub fn encloses(self) -> bool {
        matches!(self, Self::Container | Self::BeginGroup)
    }

    /// Letter case does not count.
    pub fn named(name: &[u8]) -> Option<Self> {
        static KINDS: LazyLock<FxHashMap<Vec<u8>, Kind>> = LazyLock::new(|| {
            let all = spelled_entries().map(|entry| (entry.name, entry.kind)).chain(OTHER_NAMES);
            all.map(|(name, kind)| (name.as_bytes().to_ascii_lowercase(), kind)).collect()
        });
        KINDS.get(&name.to_ascii_lowercase()).copied()
    }

    pub fn tagged(tag: u32) -> Option<Self> {
        static KINDS: LazyLock<FxHashMap<[u8; 4], Kind>> = LazyLock::new(|| {
            let all = spelled_entries().map(|entry| (&entry.tag, entry.kind)).chain(OTHER_TAGS);
            all.map(|(tag, kind)| (*tag, kind)).collect()
        });
        KINDS.get(&tag.to_be_bytes()).copied()
    }
}
