//! NURBS curves as DXF drawings, in the format of AutoCAD 2000.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};

use crate::{DVec3, Nurbs, Unit, Vector};

/// Each unit, and its value of `$INSUNITS`.
pub(crate) const UNIT_CODES: [(Unit, i64); 14] = [
    (Unit::Inch, 1),
    (Unit::Foot, 2),
    (Unit::Mile, 3),
    (Unit::Millimetre, 4),
    (Unit::Centimetre, 5),
    (Unit::Metre, 6),
    (Unit::Kilometre, 7),
    (Unit::Microinch, 8),
    (Unit::Mil, 9),
    (Unit::Yard, 10),
    (Unit::Nanometre, 12),
    (Unit::Micrometre, 13),
    (Unit::Decimetre, 14),
    (Unit::SurveyFoot, 21),
];

/// The handles of the objects that others refer to. The rest are numbered from `FIRST_FREE`.
const NO_OWNER: u32 = 0;
const MODEL_SPACE: u32 = 1;
const PAPER_SPACE: u32 = 2;
const ROOT: u32 = 3;
const GROUPS: u32 = 4;
const PLOT_STYLES: u32 = 5;
const NORMAL_STYLE: u32 = 6;
const FIRST_FREE: u32 = 0x10;
const HANDLE_SEED: u32 = 0x100;

const SPACES: [(&str, u32); 2] = [("*Model_Space", MODEL_SPACE), ("*Paper_Space", PAPER_SPACE)];

/// Each table that a drawing must have: its name, the class of its records, and their names.
const TABLES: [(&str, &str, &[&str]); 9] = [
    ("VPORT", "AcDbViewportTableRecord", &[]),
    ("LTYPE", "AcDbLinetypeTableRecord", &["ByBlock", "ByLayer", "Continuous"]),
    ("LAYER", "AcDbLayerTableRecord", &["0"]),
    ("STYLE", "AcDbTextStyleTableRecord", &["Standard"]),
    ("VIEW", "AcDbViewTableRecord", &[]),
    ("UCS", "AcDbUCSTableRecord", &[]),
    ("APPID", "AcDbRegAppTableRecord", &["ACAD"]),
    ("DIMSTYLE", "AcDbDimStyleTableRecord", &[]),
    ("BLOCK_RECORD", "AcDbBlockTableRecord", &[SPACES[0].0, SPACES[1].0]),
];

const RATIONAL: u32 = 4;
const PLANAR: u32 = 8;

/// Writes a complete drawing, without units, that holds the curve as one exact SPLINE entity.
///
/// For an offset, pass [`to_positive_nurbs`](ph_spline::PathOffset::to_positive_nurbs).
///
/// # Errors
///
/// If `out` fails, or, before anything is written, if a weight is not positive.
pub fn write_dxf<V: Vector>(out: impl Write, curve: &Nurbs<V>) -> io::Result<()> {
    if let Some(weight) = curve.weights().iter().find(|&&weight| weight <= 0.0) {
        let message = format!("DXF needs positive weights, but one is {weight}");
        return Err(io::Error::new(ErrorKind::InvalidInput, message));
    }
    let mut drawing = Drawing { out, next_handle: FIRST_FREE };
    drawing.section("HEADER", Drawing::header)?;
    drawing.section("CLASSES", |_| Ok(()))?;
    drawing.section("TABLES", Drawing::tables)?;
    drawing.section("BLOCKS", Drawing::blocks)?;
    drawing.section("ENTITIES", |drawing| drawing.spline(curve))?;
    drawing.section("OBJECTS", Drawing::objects)?;
    drawing.tag(0, "EOF")
}

struct Drawing<W> {
    out: W,
    next_handle: u32,
}

impl<W: Write> Drawing<W> {
    fn header(&mut self) -> io::Result<()> {
        self.tags(&[(9, "$ACADVER"), (1, "AC1015"), (9, "$DWGCODEPAGE"), (3, "ANSI_1252")])?;
        self.tags(&[(9, "$INSUNITS"), (70, "0"), (9, "$HANDSEED")])?;
        self.handle(5, HANDLE_SEED)
    }

    fn tables(&mut self) -> io::Result<()> {
        for (kind, class, names) in TABLES {
            let table = self.new_handle();
            self.tags(&[(0, "TABLE"), (2, kind)])?;
            self.handle(5, table)?;
            self.handle(330, NO_OWNER)?;
            self.tag(100, "AcDbSymbolTable")?;
            self.tag(70, names.len())?;
            if kind == "DIMSTYLE" {
                self.tag(100, "AcDbDimStyleTable")?;
            }
            for &name in names {
                let space = SPACES.into_iter().find(|space| space.0 == name);
                let handle = space.map_or_else(|| self.new_handle(), |space| space.1);
                self.object(kind, handle, table)?;
                self.tags(&[(100, "AcDbSymbolTableRecord"), (100, class), (2, name)])?;
                self.record_fields(kind)?;
            }
            self.tag(0, "ENDTAB")?;
        }
        Ok(())
    }

    fn record_fields(&mut self, kind: &str) -> io::Result<()> {
        match kind {
            "LTYPE" => self.tags(&[(70, "0"), (3, ""), (72, "65"), (73, "0"), (40, "0.0")]),
            "LAYER" => {
                self.tags(&[(70, "0"), (62, "7"), (6, "Continuous"), (370, "-3")])?;
                self.handle(390, NORMAL_STYLE)
            }
            "STYLE" => self.tags(&[(70, "0"), (40, "0.0"), (41, "1.0"), (3, "txt")]),
            "APPID" => self.tag(70, 0),
            _ => Ok(()),
        }
    }

    fn blocks(&mut self) -> io::Result<()> {
        for (name, owner) in SPACES {
            self.entity("BLOCK", owner, "AcDbBlockBegin")?;
            self.tags(&[(2, name), (70, "0")])?;
            self.point(10, DVec3::ZERO)?;
            self.tags(&[(3, name), (1, "")])?;
            self.entity("ENDBLK", owner, "AcDbBlockEnd")?;
        }
        Ok(())
    }

    /// A loop is not flagged as closed, since readers would then take its knots to be periodic.
    fn spline<V: Vector>(&mut self, curve: &Nurbs<V>) -> io::Result<()> {
        let (knots, points) = (curve.knots(), curve.control_points());
        let is_rational = curve.weights().iter().any(|&weight| weight != 1.0);
        let is_planar = V::DIMENSION == 2;
        self.entity("SPLINE", MODEL_SPACE, "AcDbSpline")?;
        if is_planar {
            self.point(210, DVec3::Z)?;
        }
        self.tag(70, RATIONAL * u32::from(is_rational) + PLANAR * u32::from(is_planar))?;
        self.tag(71, curve.degree())?;
        self.tag(72, knots.len())?;
        self.tag(73, points.len())?;
        self.tag(74, 0)?;
        // Readers round the knots to this tolerance, so it must be below their last digit.
        self.number(42, 1e-18 * knots.last().map_or(1.0, |last| last.min(1.0)))?;
        self.number(43, 1e-10)?;
        knots.iter().try_for_each(|&knot| self.number(40, knot))?;
        for (point, &weight) in points.iter().zip(curve.weights()) {
            self.point(10, point.to_spatial())?;
            if is_rational {
                self.number(41, weight)?;
            }
        }
        Ok(())
    }

    fn objects(&mut self) -> io::Result<()> {
        let entries = [("ACAD_GROUP", GROUPS), ("ACAD_PLOTSTYLENAME", PLOT_STYLES)];
        self.object("DICTIONARY", ROOT, NO_OWNER)?;
        self.dictionary(&entries)?;
        self.object("DICTIONARY", GROUPS, ROOT)?;
        self.dictionary(&[])?;
        self.object("ACDBDICTIONARYWDFLT", PLOT_STYLES, ROOT)?;
        self.dictionary(&[("Normal", NORMAL_STYLE)])?;
        self.tag(100, "AcDbDictionaryWithDefault")?;
        self.handle(340, NORMAL_STYLE)?;
        self.object("ACDBPLACEHOLDER", NORMAL_STYLE, PLOT_STYLES)
    }

    fn dictionary(&mut self, entries: &[(&str, u32)]) -> io::Result<()> {
        self.tags(&[(100, "AcDbDictionary"), (281, "1")])?;
        entries.iter().try_for_each(|&(name, handle)| {
            self.tag(3, name)?;
            self.handle(350, handle)
        })
    }

    fn section(
        &mut self,
        name: &str,
        contents: impl FnOnce(&mut Self) -> io::Result<()>,
    ) -> io::Result<()> {
        self.tags(&[(0, "SECTION"), (2, name)])?;
        contents(self)?;
        self.tag(0, "ENDSEC")
    }

    fn entity(&mut self, kind: &str, owner: u32, class: &str) -> io::Result<()> {
        let handle = self.new_handle();
        self.object(kind, handle, owner)?;
        self.tags(&[(100, "AcDbEntity"), (8, "0"), (100, class)])
    }

    fn object(&mut self, kind: &str, handle: u32, owner: u32) -> io::Result<()> {
        self.tag(0, kind)?;
        self.handle(5, handle)?;
        self.handle(330, owner)
    }

    fn new_handle(&mut self) -> u32 {
        self.next_handle += 1;
        self.next_handle - 1
    }

    fn point(&mut self, code: u16, point: DVec3) -> io::Result<()> {
        (0..3).try_for_each(|axis| self.number(code + 10 * axis, point[usize::from(axis)]))
    }

    fn number(&mut self, code: u16, value: f64) -> io::Result<()> {
        self.tag(code, zmij::Buffer::new().format(value + 0.0))
    }

    fn handle(&mut self, code: u16, handle: u32) -> io::Result<()> {
        self.tag(code, format_args!("{handle:X}"))
    }

    fn tags(&mut self, tags: &[(u16, &str)]) -> io::Result<()> {
        tags.iter().try_for_each(|&(code, value)| self.tag(code, value))
    }

    fn tag(&mut self, code: u16, value: impl Display) -> io::Result<()> {
        writeln!(self.out, "{code:>3}\n{value}")
    }
}
