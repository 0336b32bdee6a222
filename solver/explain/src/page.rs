//! Self-contained HTML pages. They have no script, and the templates escape every text.

use crate::explanation::Explanation;
use maud::{DOCTYPE, Markup, PreEscaped, html};
use setcert_analysis::words::counted;
use setcert_check::internal::printable;

pub fn page(title: &str, content: Markup) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) }
                style { (PreEscaped(include_str!("page.css"))) }
            }
            body { h1 { (title) } (content) }
        }
    };
    printable(&page.into_string())
}

/// A reason in which each cited step is a link.
fn linked(reason: &str, anchor: &str) -> Markup {
    let Some(rest) = reason.strip_prefix("from ") else { return html! { (reason) } };
    let is_step = |part: &str| part.parse::<usize>().is_ok();
    let parts: Vec<&str> = rest.split(", ").collect();
    let cited = parts.iter().take_while(|it| is_step(it)).count();
    html! {
        "from "
        @for (position, part) in parts.iter().enumerate() {
            @if position > 0 { ", " }
            @if position < cited { a href={ "#" (anchor) "-" (part) } { (part) } } @else { (part) }
        }
    }
}

/// The overview, and up to `limit` steps that fold open. `anchor` sets it apart on its page.
pub fn proof(explanation: &Explanation, anchor: &str, limit: usize, is_open: bool) -> Markup {
    let Explanation { overview, steps, formulas } = explanation;
    html! {
        @for line in overview { p.overview { (line) } }
        details open[is_open] {
            summary { (counted(steps.len(), "step")) }
            ol.steps {
                @for (number, step) in (1..).zip(steps).take(limit) {
                    li id={ (anchor) "-" (number) } { code { (step.statement) } " " span.reason { (linked(&step.reason, anchor)) } }
                }
            }
            @if steps.len() > limit {
                p { "The first " (limit) " are shown. " code { "setcert explain" } " shows all the steps of a certificate." }
            }
            dl.formulas {
                @for (label, formula) in formulas.iter().take(limit) { dt { (label) } dd { code { (formula) } } }
            }
        }
    }
}
