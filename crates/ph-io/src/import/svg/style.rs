//! The properties that decide whether and where an element is drawn, from its attributes and CSS.

use roxmltree::{Document, Node};
use simplecss::{AttributeOperator, Declaration, DeclarationTokenizer, PseudoClass, StyleSheet};

/// Effects that change what is seen of a shape, and are not applied.
pub(super) const EFFECTS: [&str; 6] =
    ["clip-path", "mask", "marker-start", "marker-mid", "marker-end", "transform-box"];
const PLACING: [&str; 5] = ["display", "visibility", "opacity", "transform", "transform-origin"];

/// A selector costs up to the depth to the power of its parts, so longer ones are not matched.
const LONGEST_SELECTOR: usize = 4;

/// The rules of a document that set one of those properties.
pub(super) struct Styles<'a> {
    sheet: StyleSheet<'a>,
    /// The number of rules whose selectors are too long.
    pub dropped: usize,
}

/// Those properties of one element, the strongest last.
pub(super) struct Style<'a>(Vec<Declaration<'a>>);

impl<'a> Styles<'a> {
    pub fn new(document: &'a Document<'_>) -> Self {
        let mut sheet = StyleSheet::new();
        let elements = document.descendants().filter(|node| node.has_tag_name("style"));
        for text in elements.flat_map(|node| node.children()).filter_map(|node| node.text()) {
            sheet.rules.append(&mut StyleSheet::parse(text).rules);
        }
        sheet.rules.retain_mut(|rule| {
            rule.declarations.retain(|declaration| matters(declaration.name));
            !rule.declarations.is_empty()
        });
        let count = sheet.rules.len();
        let parts = |selector: String| selector.split(' ').filter(|&part| part != ">").count();
        sheet.rules.retain(|rule| parts(rule.selector.to_string()) <= LONGEST_SELECTOR);
        sheet.rules.sort_by_cached_key(|rule| rule.selector.specificity());
        Self { dropped: count - sheet.rules.len(), sheet }
    }

    pub fn rule_count(&self) -> usize {
        self.sheet.rules.len()
    }

    pub fn of(&self, node: Node<'a, '_>) -> Style<'a> {
        let attributes = node.attributes().filter(|attribute| attribute.namespace().is_none());
        let attributes = attributes.filter_map(|attribute| {
            let name = PLACING.into_iter().chain(EFFECTS).find(|&name| name == attribute.name())?;
            Some(Declaration { name, value: attribute.value(), important: false })
        });
        let rules = self.sheet.rules.iter().filter(|rule| rule.selector.matches(&Element(node)));
        let rules = rules.flat_map(|rule| rule.declarations.iter().copied());
        let inline = DeclarationTokenizer::from(node.attribute("style").unwrap_or_default());
        let mut all: Vec<_> =
            attributes.chain(rules).chain(inline.filter(|d| matters(d.name))).collect();
        all.sort_by_key(|declaration| declaration.important);
        Style(all)
    }
}

impl<'a> Style<'a> {
    pub fn get(&self, name: &str) -> Option<&'a str> {
        self.0.iter().rfind(|declaration| declaration.name == name).map(|found| found.value.trim())
    }

    /// Whether neither the element nor anything in it is drawn.
    pub fn is_absent(&self) -> bool {
        let opacity = self.get("opacity").map(|text| text.trim_end_matches('%').parse::<f64>());
        self.get("display").is_some_and(|value| value.eq_ignore_ascii_case("none"))
            || opacity == Some(Ok(0.0))
    }

    /// Whether the element is visible, if it does not inherit that.
    pub fn is_visible(&self) -> Option<bool> {
        match self.get("visibility")? {
            "hidden" | "collapse" => Some(false),
            "visible" => Some(true),
            _ => None,
        }
    }
}

fn matters(name: &str) -> bool {
    PLACING.contains(&name) || EFFECTS.contains(&name)
}

struct Element<'a, 'input>(Node<'a, 'input>);

impl simplecss::Element for Element<'_, '_> {
    fn parent_element(&self) -> Option<Self> {
        self.0.parent_element().map(Self)
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.0.prev_sibling_element().map(Self)
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.0.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator<'_>) -> bool {
        self.0.attribute(name).is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass<'_>) -> bool {
        class == PseudoClass::FirstChild && self.0.prev_sibling_element().is_none()
    }
}
