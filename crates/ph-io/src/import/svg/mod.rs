//! The shapes that an SVG file draws, in millimetres with y up.

mod shapes;
mod space;
mod style;
mod xml;

use std::collections::{BTreeMap, HashMap};

use roxmltree::{Node, NodeId};

use super::DrawingNote;
use super::sketch::{Fault, Sketch};
use crate::error::excerpt;
use crate::{Error, MAX_NESTING, Unit};
use shapes::{SHAPES, subpaths};
use space::Space;
use style::{EFFECTS, Style, Styles};

const SVG: &str = "http://www.w3.org/2000/svg";
const XLINK: &str = "http://www.w3.org/1999/xlink";
const INKSCAPE: &str = "http://www.inkscape.org/namespaces/inkscape";

/// Elements that are not drawn where they stand, so that nothing is lost with them.
const UNDRAWN: [&str; 19] = [
    "defs",
    "symbol",
    "title",
    "desc",
    "metadata",
    "style",
    "script",
    "clipPath",
    "mask",
    "marker",
    "pattern",
    "filter",
    "linearGradient",
    "radialGradient",
    "font",
    "font-face",
    "view",
    "cursor",
    "color-profile",
];

/// The bytes of attributes, and the CSS rules, that cost as much as a small element.
const BYTES_PER_WORK: usize = 256;
const RULES_PER_WORK: usize = 64;

pub(super) fn read(text: &str, sketch: &mut Sketch<'_>) -> Result<(), Error> {
    sketch.unit = Some(Unit::Millimetre);
    let start = text.len() - text.trim_start().len();
    let document = xml::parse(text, start)?;
    let root = document.root_element();
    // Of several elements with one id, the first counts.
    let ids = document.descendants().rev().filter_map(|node| Some((node.attribute("id")?, node)));
    let styles = Styles::new(&document);
    (0..styles.dropped).for_each(|_| sketch.skip("CSS rule with a long selector"));
    let is_wanted = !sketch.chooses_layers();
    let mut walk = Walk {
        text,
        start,
        ids: ids.collect(),
        styles,
        sketch,
        open: Vec::new(),
        effects: BTreeMap::new(),
    };
    if root.tag_name().name() != "svg" {
        return Err(walk.error(root, "the outermost element must be <svg>"));
    }
    let space = Space::of_page(root).map_err(|fault| walk.error(root, fault))?;
    walk.element(root, Context { space, is_visible: true, is_wanted }, None)?;
    let effects = walk.effects.into_iter();
    sketch.notes.extend(effects.map(|(name, count)| DrawingNote::IgnoredEffect { name, count }));
    Ok(())
}

/// What an element inherits.
#[derive(Clone, Copy)]
struct Context {
    space: Space,
    is_visible: bool,
    /// Whether it is on a layer that is to be read.
    is_wanted: bool,
}

struct Walk<'a, 'b> {
    text: &'a str,
    /// Where the document starts in `text`.
    start: usize,
    ids: HashMap<&'a str, Node<'a, 'a>>,
    styles: Styles<'a>,
    sketch: &'a mut Sketch<'b>,
    /// The elements that are being drawn, from the outermost.
    open: Vec<NodeId>,
    effects: BTreeMap<&'static str, usize>,
}

impl<'a> Walk<'a, '_> {
    /// `user` is the `use` that refers straight to this element, if any does.
    fn element(
        &mut self,
        node: Node<'a, 'a>,
        context: Context,
        user: Option<Node<'a, 'a>>,
    ) -> Result<(), Error> {
        let bytes: usize = node.attributes().map(|attribute| 8 + attribute.value().len()).sum();
        let work = 1 + bytes / BYTES_PER_WORK + self.styles.rule_count() / RULES_PER_WORK;
        self.sketch.spend(work).map_err(|fault| self.error(node, fault))?;
        let name = node.tag_name().name();
        let is_used_symbol = name == "symbol" && user.is_some();
        if !is_svg(node) || (UNDRAWN.contains(&name) && !is_used_symbol) {
            return Ok(());
        }
        if self.open.len() >= MAX_NESTING {
            return Err(Error::TooDeep { line: self.line(node) });
        }
        let entered = self.enter(node, context, user).map_err(|fault| self.error(node, fault))?;
        let Some(context) = entered else { return Ok(()) };
        self.open.push(node.id());
        let mut children = node.children().filter(Node::is_element);
        match name {
            "svg" | "g" | "a" | "symbol" => {
                children.try_for_each(|child| self.element(child, context, None))?;
            }
            "switch" => {
                let is_plain = |child: &Node<'_, '_>| {
                    is_svg(*child)
                        && !UNDRAWN.contains(&child.tag_name().name())
                        && !child.has_attribute("requiredExtensions")
                };
                children
                    .find(is_plain)
                    .map_or(Ok(()), |child| self.element(child, context, None))?;
            }
            "use" => self.reference(node, context)?,
            _ if !context.is_wanted => {}
            _ if !context.is_visible => self.sketch.skip("hidden"),
            _ if SHAPES.contains(&name) => {
                self.shape(node, context.space).map_err(|fault| self.error(node, fault))?;
            }
            _ => self.sketch.skip(&format!("<{}>", excerpt(name))),
        }
        self.open.pop();
        Ok(())
    }

    /// The context within an element, unless none of it is drawn.
    fn enter(
        &mut self,
        node: Node<'a, 'a>,
        outer: Context,
        user: Option<Node<'a, 'a>>,
    ) -> Result<Option<Context>, Fault> {
        let (name, style) = (node.tag_name().name(), self.styles.of(node));
        let layer =
            node.attribute((INKSCAPE, "label")).or(node.attribute("id")).filter(|_| name == "g");
        let is_chosen = layer.is_some_and(|layer| self.sketch.is_chosen(layer));
        let is_wanted = outer.is_wanted || is_chosen;
        // A layer that is asked for may lie within a hidden one.
        if style.is_absent() && is_wanted && !is_chosen {
            self.sketch.skip("hidden");
            return Ok(None);
        }
        let mut space = outer.space.transformed(&style)?;
        if matches!(name, "svg" | "symbol") && !self.open.is_empty() {
            space = space.within(node, user)?;
        }
        if is_wanted {
            self.count_effects(&style);
        }
        let is_visible = is_chosen || style.is_visible().unwrap_or(outer.is_visible);
        Ok(Some(Context { space, is_visible, is_wanted }))
    }

    fn count_effects(&mut self, style: &Style<'_>) {
        for name in EFFECTS {
            if style.get(name).is_some_and(|value| value != "none" && value != "view-box") {
                *self.effects.entry(name).or_default() += 1;
            }
        }
    }

    fn reference(&mut self, node: Node<'a, 'a>, context: Context) -> Result<(), Error> {
        let link =
            node.attribute("href").or(node.attribute((XLINK, "href"))).unwrap_or_default().trim();
        let Some(&target) = link.strip_prefix('#').and_then(|id| self.ids.get(id)) else {
            self.sketch.skip("<use> of nothing in this file");
            return Ok(());
        };
        if self.open.contains(&target.id()) {
            return Err(self.error(node, format!("{:?} refers to itself", excerpt(link))));
        }
        let space = context.space.shifted(node).map_err(|fault| self.error(node, fault))?;
        self.element(target, Context { space, ..context }, Some(node))
    }

    fn shape(&mut self, node: Node<'_, '_>, space: Space) -> Result<(), Fault> {
        let subpaths = subpaths(node, space)?;
        if subpaths.is_empty() {
            self.sketch.skip("with no length");
        }
        subpaths
            .into_iter()
            .try_for_each(|part| self.sketch.add(part.curves, part.closure, &space.map))
    }

    fn line(&self, node: Node<'_, '_>) -> usize {
        xml::line_at(self.text, self.start + node.range().start)
    }

    fn error(&self, node: Node<'_, '_>, fault: impl Into<Fault>) -> Error {
        match fault.into() {
            Fault::Invalid(reason) => {
                format!("<{}>: {reason}", excerpt(node.tag_name().name())).into()
            }
            other => other,
        }
        .on_line(self.line(node))
    }
}

/// Whether an element is SVG's, and not an editor's own. Files made by hand often name no namespace.
fn is_svg(node: Node<'_, '_>) -> bool {
    node.tag_name().namespace().is_none_or(|namespace| namespace == SVG)
}
