//! SVG, DXF and stored drawings, against lengths and places worked out from their numbers.

use std::f64::consts::{PI, TAU};

use ph_io::*;
use proptest::prelude::*;

pub const DXF: &str = include_str!("../data/drawings/dxf/sampler.dxf");

/// The perimeter of the ellipse with radii 2 and 1.
const ELLIPSE: f64 = 9.688_448_220_547_675;

fn with(text: &str, options: ImportOptions) -> Result<DrawingFile, Error> {
    import(text.as_bytes(), &options)
}

pub fn planar(text: &str) -> PlanarDrawing {
    with(text, ImportOptions::new()).unwrap().into_drawing().into_planar().unwrap()
}

fn notes(text: &str) -> String {
    let file = with(text, ImportOptions::new()).unwrap();
    file.notes().iter().map(|note| format!("{note}\n")).collect()
}

#[track_caller]
fn assert_refused(text: &str, expected: &str) {
    let message = with(text, ImportOptions::new()).unwrap_err().to_string();
    assert!(message.contains(expected), "{message:?} lacks {expected:?}");
}

/// A file from tags that are split at spaces.
fn dxf(blocks: &str, entities: &str) -> String {
    let tags = format!(
        "0 SECTION 2 BLOCKS {blocks} 0 ENDSEC 0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF"
    );
    tags.split_whitespace().map(|word| format!("{word}\n")).collect()
}

fn line(from: [f64; 2], to: [f64; 2]) -> String {
    format!("0 LINE 10 {} 20 {} 11 {} 21 {} ", from[0], from[1], to[0], to[1])
}

fn corners(path: &PlanarPath) -> usize {
    (0..path.segment_count()).filter_map(|k| path.continuity(k)).filter(|j| j.is_corner()).count()
}

#[track_caller]
fn assert_shape(path: &PlanarPath, length: f64, min: [f64; 2], max: [f64; 2]) {
    let bounds = path.bounds();
    assert!((path.length() - length).abs() < 1e-3, "{}", path.length());
    assert!(bounds.min.distance(min.into()) + bounds.max.distance(max.into()) < 3e-4, "{bounds:?}");
}

#[cfg(feature = "svg")]
mod svg {
    use super::*;

    const SVG: &str = include_str!("../data/drawings/svg/sampler.svg");

    /// A page on which a user unit is a millimetre, and y only changes its sign.
    fn page(body: &str) -> String {
        format!("<svg width='9mm' height='9mm' viewBox='0 -9 9 9'>\n{body}</svg>")
    }

    #[test]
    fn shapes_come_at_true_size_with_y_up() {
        let drawing = planar(SVG);
        let [plate, hole, tongue, wave, tab] = drawing.paths() else { panic!() };
        assert_eq!(drawing.unit(), Some(Unit::Millimetre));
        assert_shape(plate, 80.0 + 10.0 * PI, [10.0, 50.0], [50.0, 70.0]);
        assert_shape(hole, 2.0 * ELLIPSE, [28.0, 56.0], [32.0, 64.0]);
        assert_shape(tongue, 30.0 + 5.0 * PI, [10.0, 15.0], [20.0, 30.0]);
        assert_shape(tab, 12.0 + 80f64.sqrt(), [60.0, 64.0], [68.0, 68.0]);
        for point in [[35.0, 35.0], [45.0, 25.0], [52.5, 26.25], [57.5, 33.75]] {
            assert!(wave.nearest(point).unwrap().separation < 1e-4);
        }
        assert_eq!([plate, hole, tongue, wave, tab].map(corners), [0, 0, 2, 2, 3]);
        assert_eq!(notes(SVG), "skipped 1 <image>, 1 <text>, 3 hidden\n");
    }

    #[test]
    fn arc_flags_choose_among_four_arcs_and_short_radii_grow() {
        for (flags, length, top) in
            [("0 0", 1.0, 0.0), ("0 1", 1.0, 0.134), ("1 0", 5.0, 0.0), ("1 1", 5.0, 1.866)]
        {
            let drawing = planar(&page(&format!("<path d='M0 0A1 1 0 {flags} 1 0'/>")));
            assert!((drawing.length() - length * PI / 3.0).abs() < 1e-5);
            assert!((drawing.bounds().unwrap().max.y - top).abs() < 1e-3);
        }
        let grown = planar(&page("<path d='M0 0a.2 .1 90 0 1 0 4'/>"));
        assert_shape(&grown.paths()[0], ELLIPSE / 2.0, [0.0, -4.0], [1.0, 0.0]);
    }

    #[test]
    fn a_kink_from_rounding_is_smoothed_within_the_tolerance_and_a_drawn_one_is_kept() {
        let joined = |y: f64| {
            planar(&page(&format!("<path d='M0 0H3C4 {y} 5 1 5 2'/>"))).into_paths().remove(0)
        };
        let (healed, kinked) = (joined(0.001), joined(0.02));
        assert_eq!([corners(&healed), corners(&kinked)], [0, 1]);
        assert_eq!(healed.segment(0).unwrap().degree(), 1);
        let drawn =
            ph_spline::Bezier::new([[3.0, 0.0], [4.0, -0.001], [5.0, -1.0], [5.0, -2.0]]).unwrap();
        for step in 0..=2000 {
            let gap = healed.nearest(drawn.point(f64::from(step) / 2000.0)).unwrap().separation;
            assert!(gap <= 1e-6 * 29f64.sqrt(), "{gap}");
        }
        // A handle of no length, and a cusp.
        assert_eq!(corners(&planar(&page("<path d='M0 0H3C3 0 5 0 5 2'/>")).paths()[0]), 0);
        assert!(
            (planar(&page("<path d='M0 0C2 2 0 2 2 0'/>")).bounds().unwrap().min.y + 1.5).abs()
                < 1e-5
        );
    }

    #[test]
    fn layers_are_groups_and_effects_are_noted() {
        let count = |name| {
            with(SVG, ImportOptions::new().layer(name)).map(|f| f.into_drawing().into_paths().len())
        };
        assert_eq!([count("cut"), count("marks")], [Ok(2), Ok(3)]);
        assert!(count("engrave").unwrap_err().to_string().contains(r#"["Cut", "marks"]"#));
        assert!(
            notes(&page("<circle r='1' style='clip-path:url(#c)'/>"))
                .contains("clip-path is not applied")
        );
    }

    #[test]
    fn faults_are_named_with_their_line() {
        assert_refused(
            &page("<g id='a'>\n<use href='#a'/></g>"),
            "line 3: <use>: \"#a\" refers to itself",
        );
        assert_refused(
            &page("<circle r='1' transform='scale(1 0)'/>"),
            "line 2: <circle>: the transform is singular",
        );
        assert_refused(&page("<path d='M0 0L1'/>"), "line 2: <path>: its path data");
        assert_refused(&page("<path d='M0 0L1e99 0'/>"), "line 2: <path>: a curve is not finite");
        assert_refused(&page("<g></a>"), "line 2: the XML is malformed");
        for length in (90..SVG.len() - 2).step_by(7) {
            assert!(with(&SVG[..length], ImportOptions::new()).is_err());
        }
        assert_refused(&SVG[..700], "truncated");
    }

    #[test]
    fn nesting_and_expansion_are_limited() {
        assert_refused(&page(&"<g a='/>'>".repeat(100_000)), "deeper than the limit");
        let level = |k: usize| {
            format!("<g id='a{k}'>{}</g>", format!("<use href='#a{}'/>", k + 1).repeat(9))
        };
        let bomb = page(&(0..20).map(level).collect::<String>());
        let refused = with(&bomb, ImportOptions::new().max_curves(999));
        assert!(matches!(refused, Err(Error::TooManyCurves { line: 2, limit: 999 })));
        let entity = format!("<!DOCTYPE svg [<!ENTITY a '{}'>]>", "x".repeat(30_000));
        assert_refused(&(entity + &page(&"&a;".repeat(30_000))), "could expand past");
    }
}

#[test]
fn dxf_entities_blocks_and_mirrors_land_in_place() {
    let drawing = planar(DXF);
    let [plate, first, second, slot, hook, oval, quarter, fit] = drawing.paths() else { panic!() };
    assert_eq!(drawing.unit(), Some(Unit::Inch));
    assert_shape(plate, 60.0 + 10.0 * PI, [0.0, 0.0], [30.0, 20.0]);
    assert_shape(first, ELLIPSE, [9.0, 5.0], [11.0, 9.0]);
    assert_shape(second, ELLIPSE, [9.0, 11.0], [11.0, 15.0]);
    assert_shape(slot, 20.0 + 4.0 * PI, [38.0, 0.0], [52.0, 4.0]);
    assert_shape(hook, 3.0 + TAU, [40.0, 7.0], [44.0, 12.0]);
    assert_shape(oval, ELLIPSE, [58.0, -4.0], [60.0, 4.0]);
    assert_shape(quarter, 2.5 * PI, [70.0, 0.0], [75.0, 5.0]);
    // The natural spline has x linear, and y = 10 + 6t - 2t³ on its first span.
    assert!(fit.nearest([61.5, 12.75]).unwrap().separation < 1e-4);
    assert_eq!([plate, first, slot, hook, fit].map(corners), [2, 0, 0, 0, 0]);
    assert_eq!(notes(DXF), "skipped 1 HATCH, 1 TEXT, 1 hidden\n");
    assert_eq!(planar(&DXF.replace('\n', "\r\n")), drawing);
    assert_eq!(planar(&format!("\u{feff}999\nmade by hand\n{DXF}").replace('\n', "\r")), drawing);
}

#[test]
fn a_layer_is_inherited_by_blocks_and_may_be_hidden() {
    let length = |name| {
        with(DXF, ImportOptions::new().layer(name))
            .unwrap()
            .into_drawing()
            .into_planar()
            .unwrap()
            .length()
    };
    assert!((length("HOLES") - 2.0 * ELLIPSE).abs() < 1e-4);
    assert!((length("guides") - 9.0).abs() < 1e-12);
}

#[test]
fn closed_splines_are_smooth_loops() {
    let fit = "0 SPLINE 70 1 11 1 21 0 11 0 21 1 11 -1 21 0 11 0 21 -1";
    let net = "10 1.5 20 0 10 0 20 1.5 10 -1.5 20 0 ";
    let knots: String = (0..11).map(|knot| format!("40 {knot} ")).collect();
    for entity in [fit.into(), format!("0 SPLINE 71 3 {knots} {net} 10 0 20 -1.5 {net}")] {
        let path = planar(&dxf("", &entity)).into_paths().remove(0);
        assert!(path.is_closed() && corners(&path) == 0);
        // The uniform cubic B-spline at the middle of a span: (23 - 1) / 48 of 1.5.
        assert!(path.nearest([0.6875, -0.6875]).unwrap().separation < 3e-6);
    }
}

#[test]
fn heights_give_a_drawing_in_space_unless_all_is_level() {
    let level = dxf("", "0 CIRCLE 10 0 20 0 30 5 40 1");
    assert!(notes(&level).contains("z = 5") && planar(&level).paths().len() == 1);
    let upright = dxf("", "0 CIRCLE 10 3 20 0 40 1 210 1 220 0 230 0");
    let AnyDrawing::Spatial(drawing) = with(&upright, ImportOptions::new()).unwrap().into_drawing()
    else {
        panic!()
    };
    assert!(drawing.bounds().unwrap().max.distance(DVec3::new(0.0, 4.0, 1.0)) < 1e-5);
}

#[test]
fn gaps_are_noted_and_joined_on_request() {
    let sides =
        [([0.0, 0.0], [10.0, 0.0]), ([10.0, 0.02], [10.0, 10.0]), ([0.0, 0.05], [10.0, 10.0])];
    let text = dxf("", &sides.map(|(from, to)| line(from, to)).concat());
    assert_eq!(notes(&text), "a contour nearly closes, with a gap of 0.05 at (0, 0.05)\n");
    let closed = |join| {
        let drawing = with(&text, ImportOptions::new().join(join)).unwrap().into_drawing();
        drawing.into_planar().unwrap().paths().iter().map(PhPath::is_closed).collect::<Vec<_>>()
    };
    assert_eq!(
        [closed(0.01), closed(0.03), closed(0.06)],
        [vec![false; 2], vec![false], vec![true]]
    );
}

proptest! {
    #![proptest_config(ph_testing::seeded(19))]

    #[test]
    fn a_shuffled_polygon_closes_despite_a_spur_and_a_repeat(
        order in Just((0..14).collect::<Vec<usize>>()).prop_shuffle(),
        flips in any::<[bool; 14]>(),
    ) {
        let corner = |k: usize| (DVec2::from_angle(TAU * k as f64 / 12.0) + 500.0).to_array();
        let side = |&k: &usize| {
            let (from, to) = (corner(k), if k == 13 { [509.0, 505.0] } else { corner(k + 1) });
            if flips[k] { line(to, from) } else { line(from, to) }
        };
        let text = dxf("", &order.iter().map(side).collect::<String>());
        let mut found: Vec<_> = planar(&text).paths().iter().map(|p| (p.segment_count(), p.is_closed())).collect();
        found.sort_unstable();
        prop_assert_eq!(found, [(1, false), (12, true)]);
        prop_assert_eq!(notes(&text), "skipped 1 drawn twice\n");
    }
}

#[test]
fn dxf_faults_are_named_with_their_line() {
    let block = |body: &str| format!("0 BLOCK 2 A {body} 0 ENDBLK");
    assert_refused(
        &dxf(&block("0 INSERT 2 a"), "0 INSERT 2 A"),
        "line 10: INSERT: the block \"a\" refers to itself",
    );
    assert_refused(
        &dxf(&block(""), "0 INSERT 2 A 42 0"),
        "line 18: INSERT: the transform is singular",
    );
    assert_refused(
        &dxf(&block(""), "0 INSERT 2 A 70 30000 71 30000"),
        "past the limit of 1000000 curves",
    );
    assert_refused(&dxf("", "0 INSERT 2 B"), "\"B\" is not defined");
    assert_refused(&dxf("", "0 CIRCLE 10 0 20 nan 40 1"), "line 12: CIRCLE: \"nan\"");
    assert_refused(&dxf("", "0 SPLINE 71 1 40 0 10 0 20 0 10 1 20 1"), "needs 4");
    assert_refused("AutoCAD Binary DXF\r\n\x1a\0", "binary DXF");
    assert_refused("1,2\n3,4\n", "not SVG, DXF or G-code");
    for length in 10..DXF.len() - "EC\n0\nEOF\n".len() {
        assert_refused(&DXF[..length], "truncated");
    }
}

#[test]
fn stored_drawings_of_version_1_open_and_read_back_bit_for_bit() {
    let shapes = include_str!("../data/drawing-v1/slot-and-hook.json");
    let drawing = read_drawing(shapes.as_bytes()).unwrap().into_planar().unwrap();
    assert_eq!((drawing.paths().len(), drawing.unit()), (2, Some(Unit::Inch)));
    assert!((drawing.length() - (23.0 + 6.0 * PI)).abs() < 1e-2);
    let mut again = Vec::new();
    write_drawing(&mut again, &drawing).unwrap();
    assert_eq!(again, shapes.replace('\r', "").as_bytes());
    let strut = read_drawing(include_bytes!("../data/drawing-v1/strut.json")).unwrap();
    assert_eq!(strut.unit(), Some(Unit::Metre));
    assert_eq!(strut.into_only_path().unwrap().into_spatial().end(), DVec3::new(1.0, 2.0, 2.0));
    let empty = read_drawing(include_bytes!("../data/drawing-v1/empty.json"));
    assert_eq!(empty, Ok(AnyDrawing::Planar(Drawing::new([], None))));

    let fault = |text: &str| read_drawing(text.as_bytes()).unwrap_err().to_string();
    assert!(fault(&shapes[..500]).starts_with("the drawing is truncated"));
    assert!(fault(&shapes.replacen("\"version\":1", "\"version\":2", 1)).contains("upgrade"));
    assert!(fault(&shapes.replace("\"in\"", "\"ell\"")).contains("unknown unit"));
    let message = fault(&shapes.replace("\"closed\":false", "\"closed\":0"));
    assert!(
        message.starts_with("path 2 of the drawing") && message.contains("line 10"),
        "{message}"
    );
    assert_eq!(read_path(shapes.as_bytes()), Err(Error::NotOnePath { paths: 2 }));
}
