//! The model space of a DXF file, from R12 on, with its blocks expanded.

mod entities;
mod records;
mod spline;

use std::collections::{HashMap, HashSet};

use ph_spline::glam::DAffine3;

use super::DrawingNote;
use super::sketch::{Fault, Sketch, check_regular};
use crate::dxf::UNIT_CODES;
use crate::error::excerpt;
use crate::{DVec3, Error, MAX_NESTING};
use entities::{Geometry, geometry, object_space};
pub(super) use records::is_at_start_of;
use records::{Record, records};

/// The flag of a frozen layer, and that of a block which lies in another file.
const FROZEN: i64 = 1;
const EXTERNAL: i64 = 4;

/// The tags that cost as much to read as a small entity.
const TAGS_PER_WORK: usize = 32;
const BYTES_PER_WORK: usize = 1024;

pub(super) fn read(text: &str, sketch: &mut Sketch<'_>) -> Result<(), Error> {
    sketch.is_loose = true;
    let records = records(text)?;
    let mut file = File::default();
    let mut model = Vec::new();
    for section in records.chunk_by(|_, next| next.kind != "SECTION") {
        let Some((head, body)) = section.split_first() else { continue };
        let body = until(body, "ENDSEC");
        match head.text(2) {
            Some("HEADER") => read_unit(head, sketch).map_err(|fault| head.error(fault))?,
            Some("TABLES") => file.read_layers(body, sketch)?,
            Some("BLOCKS") => file.read_blocks(body),
            Some("ENTITIES") => model.push(body),
            _ => {}
        }
    }
    let mut walk = Walk { file: &file, sketch, open_blocks: Vec::new() };
    model.into_iter().try_for_each(|body| walk.entities(body, &DAffine3::IDENTITY, "0"))
}

/// The records before the first of this kind.
fn until<'a, 'b>(records: &'a [Record<'b>], kind: &str) -> &'a [Record<'b>] {
    records.split(|record| record.kind == kind).next().unwrap_or_default()
}

fn read_unit(header: &Record<'_>, sketch: &mut Sketch<'_>) -> Result<(), Fault> {
    let mut variables = header.tags.windows(2);
    if let Some(pair) = variables.find(|pair| pair[0].code == 9 && pair[0].value == "$INSUNITS") {
        let code = pair[1].number()? as i64;
        sketch.unit = UNIT_CODES.iter().find(|known| known.1 == code).map(|known| known.0);
        if sketch.unit.is_none() && code != 0 {
            sketch.notes.push(DrawingNote::UnknownUnit { code });
        }
    }
    Ok(())
}

/// What entities refer to, by names in lower case.
#[derive(Default)]
struct File<'a> {
    /// Each block's own record, and then its entities.
    blocks: HashMap<String, &'a [Record<'a>]>,
    /// The layers that are frozen or switched off.
    hidden: HashSet<String>,
    /// The frozen ones, which also hide all of a block that is inserted on them.
    frozen: HashSet<String>,
}

impl<'a> File<'a> {
    fn read_layers(&mut self, tables: &[Record<'_>], sketch: &mut Sketch<'_>) -> Result<(), Error> {
        for layer in tables.iter().filter(|record| record.kind == "LAYER") {
            let name = layer.text(2).unwrap_or_default();
            let whole = |code: i32| layer.whole(code).map_err(|fault| layer.error(fault));
            let (is_frozen, is_off) = (whole(70)? & FROZEN != 0, whole(62)? < 0);
            if !sketch.is_chosen(name) {
                self.hidden.extend((is_frozen || is_off).then(|| name.to_lowercase()));
                self.frozen.extend(is_frozen.then(|| name.to_lowercase()));
            }
        }
        Ok(())
    }

    fn read_blocks(&mut self, section: &'a [Record<'a>]) {
        for block in section.chunk_by(|_, next| next.kind != "BLOCK") {
            if let Some(name) = block[0].text(2).filter(|_| block[0].kind == "BLOCK") {
                self.blocks.insert(name.to_lowercase(), until(block, "ENDBLK"));
            }
        }
    }
}

struct Walk<'a, 'b> {
    file: &'a File<'a>,
    sketch: &'a mut Sketch<'b>,
    /// The blocks that are being expanded, by the lines on which they start.
    open_blocks: Vec<usize>,
}

impl Walk<'_, '_> {
    /// `inherited` is the layer of the INSERT, which entities on layer 0 take.
    fn entities(
        &mut self,
        records: &[Record<'_>],
        map: &DAffine3,
        inherited: &str,
    ) -> Result<(), Error> {
        for group in records.chunk_by(|_, next| matches!(next.kind, "VERTEX" | "SEQEND")) {
            let entity = &group[0];
            let failure = |fault| entity.error(fault);
            self.sketch.spend(group.iter().map(work).sum()).map_err(failure)?;
            let layer = entity.text(8).filter(|&layer| layer != "0").unwrap_or(inherited);
            let is_wanted = self.sketch.is_chosen(layer) || !self.sketch.chooses_layers();
            let is_among = |names: &HashSet<String>| {
                !names.is_empty() && names.contains(&layer.to_lowercase())
            };
            let is_insert = entity.kind == "INSERT";
            if !is_wanted && !is_insert {
                continue;
            }
            if self.open_blocks.is_empty() && entity.whole(67).map_err(failure)? == 1 {
                self.sketch.skip("in paper space");
            } else if entity.whole(60).map_err(failure)? == 1
                || is_among(if is_insert { &self.file.frozen } else { &self.file.hidden })
            {
                self.sketch.skip("hidden");
            } else if is_insert {
                self.insert(entity, map, layer)?;
            } else {
                self.draw(entity, &group[1..], map).map_err(failure)?;
            }
        }
        Ok(())
    }

    fn draw(
        &mut self,
        entity: &Record<'_>,
        vertices: &[Record<'_>],
        map: &DAffine3,
    ) -> Result<(), Fault> {
        let Some(Geometry { curves, closure, space }) = geometry(entity, vertices)? else {
            self.sketch.skip(&excerpt(entity.kind));
            return Ok(());
        };
        if curves.is_empty() {
            self.sketch.skip("with no length");
        }
        self.sketch.add(curves, closure, &(*map * space))
    }

    fn insert(&mut self, insert: &Record<'_>, map: &DAffine3, layer: &str) -> Result<(), Error> {
        let failure = |fault| insert.error(fault);
        let name = insert.text(2).unwrap_or_default();
        let of_block = |fault: &str| insert.error(format!("the block {:?} {fault}", excerpt(name)));
        let block = self.file.blocks.get(&name.to_lowercase()).and_then(|all| all.split_first());
        let (head, body) = block.ok_or_else(|| of_block("is not defined"))?;
        if self.open_blocks.contains(&head.line) {
            return Err(of_block("refers to itself"));
        }
        if self.open_blocks.len() >= MAX_NESTING {
            return Err(Error::TooDeep { line: insert.line });
        }
        let base = head.point_or(10, DVec3::ZERO).map_err(|fault| head.error(fault))?;
        if head.whole(70).map_err(|fault| head.error(fault))? & EXTERNAL != 0 {
            self.sketch.skip("in other files");
            return Ok(());
        }
        let grid = Grid::new(insert, map, base).map_err(failure)?;
        let copies = grid.columns.saturating_mul(grid.rows);
        self.sketch.spend(copies.saturating_add(work(head))).map_err(failure)?;
        self.open_blocks.push(head.line);
        (0..copies).try_for_each(|copy| self.entities(body, &grid.map(copy), layer))?;
        self.open_blocks.pop();
        Ok(())
    }
}

fn work(record: &Record<'_>) -> usize {
    let bytes: usize = record.tags.iter().map(|tag| tag.value.len()).sum();
    1 + record.tags.len() / TAGS_PER_WORK + bytes / BYTES_PER_WORK
}

/// Where an INSERT puts the copies of its block.
struct Grid {
    columns: usize,
    rows: usize,
    spacing: DVec3,
    /// From the turned grid to the world, and from the block to a cell.
    outer: DAffine3,
    inner: DAffine3,
}

impl Grid {
    fn new(insert: &Record<'_>, map: &DAffine3, base: DVec3) -> Result<Self, Fault> {
        let factor = |code: i32| insert.number_or(code, 1.0);
        let inner = DAffine3::from_scale(DVec3::new(factor(41)?, factor(42)?, factor(43)?))
            * DAffine3::from_translation(-base);
        check_regular(&inner)?;
        let outer = *map
            * object_space(insert)?
            * DAffine3::from_translation(insert.point_or(10, DVec3::ZERO)?)
            * DAffine3::from_rotation_z(insert.number_or(50, 0.0)?.to_radians());
        let count = |code: i32| insert.whole(code).map(|count| count.max(1) as usize);
        let spacing = DVec3::new(insert.number_or(44, 0.0)?, insert.number_or(45, 0.0)?, 0.0);
        Ok(Self { columns: count(70)?, rows: count(71)?, spacing, outer, inner })
    }

    fn map(&self, copy: usize) -> DAffine3 {
        let cell = DVec3::new((copy % self.columns) as f64, (copy / self.columns) as f64, 0.0);
        self.outer * DAffine3::from_translation(cell * self.spacing) * self.inner
    }
}
