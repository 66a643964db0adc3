//! A version as an SVG flowchart. Tasks are structured, so blocks nest and no line has to cross another.

use muster_api::v1::{Advice, Step, TaskDocument};

use crate::shape::at_level;
use crate::{Names, Shape, shape};

const BOX_WIDTH: i64 = 240;
const LINE_HEIGHT: i64 = 16;
const GAP: i64 = 24;
const CHARS_PER_LINE: usize = 34;
const LINES_PER_BOX: usize = 6;
const STYLE: &str = "text{font:12px sans-serif;text-anchor:middle;fill:#1c2430}path{fill:none;stroke:#566173}\
    rect{fill:#fff;stroke:#566173}.arrow{marker-end:url(#tip)}#tip path{fill:#566173}.choice{fill:#e3eefc}\
    .advice{fill:#fff3d1}.edge{fill:#e8eaee}.label{text-anchor:start}";

/// A drawing that is entered at the middle of its top, which is its origin, and left at its bottom.
struct Block {
    width: i64,
    height: i64,
    svg: String,
    /// Whether the flow leaves it at the bottom.
    goes_on: bool,
}

fn escaped(text: &str) -> String {
    let allowed = text.chars().filter(|c| !c.is_control() && !matches!(c, '\u{fffe}' | '\u{ffff}'));
    allowed.collect::<String>().replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn wrapped(text: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace().flat_map(|word| {
        word.chars().collect::<Vec<_>>().chunks(CHARS_PER_LINE).map(String::from_iter).collect::<Vec<_>>()
    }) {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < CHARS_PER_LINE => {
                *line += &format!(" {word}")
            }
            _ => lines.push(word),
        }
    }
    if lines.len() > LINES_PER_BOX {
        lines.splice(LINES_PER_BOX - 1.., ["…".to_owned()]);
    }
    lines
}

fn node(text: &str, class: &str, goes_on: bool) -> Block {
    let lines = wrapped(text);
    let (height, radius) = (lines.len() as i64 * LINE_HEIGHT + 14, if class == "edge" { 15 } else { 3 });
    let texts: String = lines
        .iter()
        .zip(1..)
        .map(|(line, row)| format!(r#"<text y="{}">{}</text>"#, row * LINE_HEIGHT + 3, escaped(line)))
        .collect();
    let svg = format!(
        r#"<g><title>{}</title><rect class="{class}" x="{}" width="{BOX_WIDTH}" height="{height}" rx="{radius}"/>{texts}</g>"#,
        escaped(text),
        -BOX_WIDTH / 2
    );
    Block { width: BOX_WIDTH, height, svg, goes_on }
}

impl Block {
    fn at(&self, x: i64, y: i64) -> String {
        format!(r#"<g transform="translate({x} {y})">{}</g>"#, self.svg)
    }
}

fn column(blocks: impl IntoIterator<Item = Block>) -> Block {
    let mut all = Block { width: GAP * 3, height: 0, svg: String::new(), goes_on: true };
    for block in blocks {
        if all.height > 0 {
            all.svg
                .extend(all.goes_on.then(|| format!(r#"<path class="arrow" d="M0 {}v{GAP}"/>"#, all.height)));
            all.height += GAP;
        }
        all.svg += &block.at(0, all.height);
        (all.width, all.height, all.goes_on) =
            (all.width.max(block.width), all.height + block.height, all.goes_on && block.goes_on);
    }
    all
}

/// `head`, and under it labelled blocks side by side, which join again.
fn fork(head: Block, branches: Vec<(&str, Block)>) -> Block {
    let width = branches.iter().map(|(_, block)| block.width + GAP).sum::<i64>() - GAP;
    let (split, top) = (head.height + GAP / 2, head.height + GAP * 2);
    let join = top + branches.iter().map(|(_, block)| block.height).max().unwrap_or(0) + GAP / 2;
    let (mut svg, mut left) = (format!(r#"{}<path d="M0 {}V{split}"/>"#, head.svg, head.height), -width / 2);
    for (label, block) in &branches {
        let (x, class) = (left + block.width / 2, if block.height > 0 { "arrow" } else { "" });
        svg += &format!(
            r#"<path class="{class}" d="M0 {split}H{x}V{top}"/><text class="label" x="{}" y="{}">{label}</text>{}"#,
            x + 6,
            split + 16,
            block.at(x, top)
        );
        svg.extend(block.goes_on.then(|| format!(r#"<path d="M{x} {}V{join}H0"/>"#, top + block.height)));
        left += block.width + GAP;
    }
    Block {
        width: width.max(head.width),
        height: join,
        svg,
        goes_on: branches.iter().any(|(_, block)| block.goes_on),
    }
}

/// The body leads back to the head on the left, and the head leads out on the right.
fn ring(head: Block, body: Block) -> Block {
    let (middle, edge, returns) = (head.height / 2, head.width / 2, body.goes_on);
    let mut all = column([head, body]);
    let (side, bottom) = (all.width / 2 + GAP / 2, all.height + GAP);
    all.svg.extend(returns.then(|| {
        format!(r#"<path class="arrow" d="M0 {}v{}H-{side}V{middle}H-{edge}"/>"#, all.height, GAP / 2)
    }));
    all.svg += &format!(r#"<path d="M{edge} {middle}H{side}V{bottom}H0"/>"#);
    Block { width: side * 2 + GAP / 2, height: bottom, goes_on: true, ..all }
}

fn notes<'a>(notes: &'a [Advice], names: &'a Names) -> impl Iterator<Item = Block> + 'a {
    let text = |note: &Advice| names.headline(&Step { advice: Some(note.clone()), ..Step::default() });
    notes.iter().map(move |note| node(&text(note), "advice", true))
}

fn list(steps: &[Step], names: &Names, level: i32) -> Block {
    column(steps.iter().map(|step| {
        let (text, inner) = (names.headline(step), |steps| list(steps, names, level));
        let own = match shape(step) {
            Shape::Steps | Shape::Invoke(_) if step.steps.is_empty() => node(&text, "", true),
            Shape::Steps if !step.text.is_empty() => column([node(&text, "", true), inner(&step.steps)]),
            Shape::Steps | Shape::Invoke(_) => inner(&step.steps),
            Shape::Advice(_) => node(&text, "advice", true),
            Shape::Concurrent(members) | Shape::Simultaneous(members) => fork(
                node(&text, "choice", true),
                members.chunks(1).map(|member| ("", inner(member))).collect(),
            ),
            Shape::Decision(decision) => {
                let unknown =
                    (!decision.when_unknown.is_empty()).then_some(("not known", &decision.when_unknown));
                let branches = [("true", &decision.when_true), ("false", &decision.when_false)]
                    .into_iter()
                    .chain(unknown);
                fork(
                    node(&text, "choice", true),
                    branches.map(|(label, steps)| (label, inner(steps))).collect(),
                )
            }
            Shape::Repeat(repeat) => ring(node(&text, "choice", true), inner(&repeat.steps)),
            Shape::Levels(levels) => inner(at_level(levels, level)),
            Shape::Start | Shape::ExitLoop | Shape::End => node(&text, "edge", step.start),
        };
        column(notes(&step.notes, names).chain([own]))
    }))
}

pub fn flowchart(document: &TaskDocument, names: &Names, level: i32) -> String {
    let steps = Some(list(&document.steps, names, level)).filter(|steps| steps.height > 0);
    let end = steps.as_ref().is_none_or(|steps| steps.goes_on).then(|| node("End", "edge", false));
    let all = column(
        [node(&document.name, "edge", true)]
            .into_iter()
            .chain(notes(&document.notes, names))
            .chain(steps)
            .chain(end),
    );
    let (width, height) = (all.width + GAP * 2, all.height + GAP * 2);
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img"><title>{}</title><style>{STYLE}</style><marker id="tip" markerWidth="8" markerHeight="8" refX="8" refY="4" orient="auto"><path d="M0 0L8 4L0 8z"/></marker>{}</svg>"#,
        escaped(&document.name),
        all.at(width / 2, GAP),
    )
}
