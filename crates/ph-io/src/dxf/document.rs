//! The tags of a DXF file, and all that it must hold beside its entities.

use std::fmt::Display;
use std::io::{self, Write};

use crate::{DVec3, Unit};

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
const NO_OWNER: usize = 0;
pub(super) const MODEL_SPACE: usize = 1;
const PAPER_SPACE: usize = 2;
const ROOT: usize = 3;
const GROUPS: usize = 4;
const PLOT_STYLES: usize = 5;
const NORMAL_STYLE: usize = 6;
const FIRST_FREE: usize = 0x10;
/// More than are needed for all but the entities.
const FIXED_HANDLES: usize = 0x100;

const SPACES: [(&str, usize); 2] = [("*Model_Space", MODEL_SPACE), ("*Paper_Space", PAPER_SPACE)];

/// Each table that a drawing must have: its name, the class of its records, and their names.
const TABLES: [(&str, &str, &[&str]); 9] = [
    ("VPORT", "AcDbViewportTableRecord", &[]),
    ("LTYPE", "AcDbLinetypeTableRecord", &["ByBlock", "ByLayer", "Continuous"]),
    ("LAYER", "AcDbLayerTableRecord", &["0"]),
    ("STYLE", "AcDbTextStyleTableRecord", &["Standard"]),
    ("VIEW", "AcDbViewTableRecord", &[]),
    ("UCS", "AcDbUCSTableRecord", &[]),
    ("APPID", "AcDbRegAppTableRecord", &["ACAD"]),
    ("DIMSTYLE", "AcDbDimStyleTableRecord", &["Standard"]),
    ("BLOCK_RECORD", "AcDbBlockTableRecord", &[SPACES[0].0, SPACES[1].0]),
];

/// A drawing that is being written.
pub(super) struct Document<W> {
    out: W,
    next_handle: usize,
}

impl<W: Write> Document<W> {
    /// Writes a whole drawing, to which `entities` adds at most `count` entities.
    pub fn write(
        out: W,
        unit: Option<Unit>,
        count: usize,
        entities: impl FnOnce(&mut Self) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut document = Self { out, next_handle: FIRST_FREE };
        document.section("HEADER", |document| document.header(unit, FIXED_HANDLES + count))?;
        document.section("CLASSES", |_| Ok(()))?;
        document.section("TABLES", Self::tables)?;
        document.section("BLOCKS", Self::blocks)?;
        document.section("ENTITIES", entities)?;
        document.section("OBJECTS", Self::objects)?;
        document.tag(0, "EOF")
    }

    fn header(&mut self, unit: Option<Unit>, handle_seed: usize) -> io::Result<()> {
        self.tags(&[(9, "$ACADVER"), (1, "AC1015"), (9, "$DWGCODEPAGE"), (3, "ANSI_1252")])?;
        let known = UNIT_CODES.iter().find(|known| Some(known.0) == unit);
        self.tag(9, "$INSUNITS")?;
        self.tag(70, known.map_or(0, |known| known.1))?;
        self.tag(9, "$HANDSEED")?;
        self.handle(5, handle_seed)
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
            "APPID" | "DIMSTYLE" => self.tag(70, 0),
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

    fn dictionary(&mut self, entries: &[(&str, usize)]) -> io::Result<()> {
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

    /// Starts an entity, and gives its handle.
    pub fn entity(&mut self, kind: &str, owner: usize, class: &str) -> io::Result<usize> {
        let handle = self.bare_entity(kind, owner)?;
        self.tag(100, class)?;
        Ok(handle)
    }

    /// The same for one that has no class of its own.
    pub fn bare_entity(&mut self, kind: &str, owner: usize) -> io::Result<usize> {
        let handle = self.new_handle();
        self.object(kind, handle, owner)?;
        self.tags(&[(100, "AcDbEntity"), (8, "0")])?;
        Ok(handle)
    }

    fn object(&mut self, kind: &str, handle: usize, owner: usize) -> io::Result<()> {
        self.tag(0, kind)?;
        // In a dimension style, code 5 means something else.
        self.handle(if kind == "DIMSTYLE" { 105 } else { 5 }, handle)?;
        self.handle(330, owner)
    }

    fn new_handle(&mut self) -> usize {
        self.next_handle += 1;
        self.next_handle - 1
    }

    pub fn point(&mut self, code: u16, point: DVec3) -> io::Result<()> {
        (0..3).try_for_each(|axis| self.number(code + 10 * axis, point[usize::from(axis)]))
    }

    pub fn number(&mut self, code: u16, value: f64) -> io::Result<()> {
        self.tag(code, zmij::Buffer::new().format(value + 0.0))
    }

    fn handle(&mut self, code: u16, handle: usize) -> io::Result<()> {
        self.tag(code, format_args!("{handle:X}"))
    }

    fn tags(&mut self, tags: &[(u16, &str)]) -> io::Result<()> {
        tags.iter().try_for_each(|&(code, value)| self.tag(code, value))
    }

    pub fn tag(&mut self, code: u16, value: impl Display) -> io::Result<()> {
        writeln!(self.out, "{code:>3}\n{value}")
    }
}
