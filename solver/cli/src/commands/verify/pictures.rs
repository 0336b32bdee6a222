//! The report's pictures, as inline SVG. The templates escape every text.

use maud::{Markup, html};
use setcert_machines::traces::Trace;
use setcert_machines::values::elements;

/// A picture fits a phone at this width, and its text is of one width, in pixels.
const WIDTH: usize = 340;
const LETTER: usize = 8;
const ROW: usize = 26;
const MAX_EDGES: usize = 24;
const MAX_NODES: usize = 60;

/// A text that is cut to fit, and shown whole under the pointer.
fn label(x: usize, y: usize, anchor: &str, class: &str, text: &str, room: usize) -> Markup {
    let letters = room / LETTER;
    let shown: String = if text.chars().count() > letters {
        text.chars().take(letters - 1).chain(['…']).collect()
    } else {
        text.into()
    };
    html! { text x=(x) y=(y + 4) text-anchor=(anchor) class=(class) { title { (text) } (shown) } }
}

fn picture(caption: &str, width: usize, height: usize, content: Markup) -> Markup {
    html! { figure {
        svg viewBox={ "0 0 " (width) " " (height) } width=(width) height=(height) role="img" aria-label=(caption) { (content) }
        figcaption { (caption) }
    } }
}

/// The steps from top to bottom, each with what it changes.
pub fn timeline(trace: &Trace) -> Markup {
    let (mut y, mut marks) = (ROW / 2, Vec::new());
    for (number, moment) in trace.moments.iter().enumerate() {
        let class = if number + 1 == trace.moments.len() { "removed" } else { "kept" };
        marks.push(html! { circle cx="10" cy=(y) r="5" class=(class) {} (label(24, y, "start", "step", &format!("{number}. {}", moment.name), WIDTH - 24)) });
        let arguments =
            moment.arguments.iter().map(|(name, value)| ("remark", format!("{name} = {value}")));
        for (class, text) in arguments.chain(trace.changes(number).into_iter().map(|it| ("", it))) {
            y += ROW * 3 / 4;
            marks.push(label(36, y, "start", class, &text, WIDTH - 36));
        }
        y += ROW;
    }
    picture(
        "A run that breaks the invariant",
        WIDTH,
        y - ROW / 2,
        html! {
            line x1="10" y1=(ROW / 2) x2="10" y2=(y - ROW) class="kept" {}
            @for mark in marks { (mark) }
        },
    )
}

/// Two columns of names, with lines of a class between them.
fn graph(caption: &str, edges: &[(String, String, &str)]) -> Markup {
    const SIDE: usize = 130;
    let (mut left, mut right) = (Vec::new(), Vec::new());
    let place = |column: &mut Vec<String>, name: &String| {
        let position = column.iter().position(|it| it == name).unwrap_or(column.len());
        column.extend((position == column.len()).then(|| name.clone()));
        position * ROW + ROW / 2
    };
    let lines: Vec<_> = edges
        .iter()
        .map(|(from, to, class)| (place(&mut left, from), place(&mut right, to), class))
        .collect();
    picture(
        caption,
        WIDTH,
        left.len().max(right.len()) * ROW,
        html! {
            @for (from, to, class) in lines {
                line x1=(SIDE + 6) y1=(from) x2=(WIDTH - SIDE - 6) y2=(to) class=(class) {}
                circle cx=(WIDTH - SIDE - 6) cy=(to) r="3" class=(class) {}
            }
            @for (row, name) in left.iter().enumerate() { (label(SIDE, row * ROW + ROW / 2, "end", "", name, SIDE)) }
            @for (row, name) in right.iter().enumerate() { (label(WIDTH - SIDE, row * ROW + ROW / 2, "start", "", name, SIDE)) }
        },
    )
}

/// There is no picture unless both values are small sets of pairs, and one has a pair.
pub fn relation(name: &str, before: &str, after: &str) -> Option<Markup> {
    let (old, new) = (elements(before)?, elements(after)?);
    let removed = old.iter().map(|it| (it, if new.contains(it) { "kept" } else { "removed" }));
    let all = removed.chain(new.iter().filter(|it| !old.contains(it)).map(|it| (it, "added")));
    let edges = all
        .take(MAX_EDGES + 1)
        .map(|(pair, class)| pair.as_pair().map(|it| (it.0.to_string(), it.1.to_string(), class)));
    let edges =
        edges.collect::<Option<Vec<_>>>().filter(|it| (1..=MAX_EDGES).contains(&it.len()))?;
    let key = if old == new { "" } else { ": a thick line is added, and a dashed one removed" };
    Some(graph(&format!("{name}{key}"), &edges))
}

/// Each invariant, with the others and the axioms that its proofs use.
pub fn dependencies(uses: &[(String, String)]) -> Option<Markup> {
    let edges: Vec<_> =
        uses.iter().map(|(user, used)| (user.clone(), used.clone(), "kept")).collect();
    (1..=4 * MAX_NODES)
        .contains(&edges.len())
        .then(|| graph("The proofs of an invariant on the left use those on the right", &edges))
}
