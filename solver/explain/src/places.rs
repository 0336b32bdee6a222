//! Where in the user's text a fact stands, and what the user calls the kernel's functions.

use setcert_analysis::scopes::free_variables;
use setcert_analysis::words::excerpt;
use setcert_certificate::logic::{Op, Term, Terms};
use setcert_certificate::syntax::{Ast, Document, Item, ItemKind, quote_atom};
use std::collections::{BTreeSet, HashMap, HashSet};

/// No more constraints of one predicate are compared with a fact.
const MAX_COMPARED: usize = 200;

#[rustfmt::skip]
const USERS_WORDS: [(&str, &str); 15] = [
    ("union(", "un("), ("inter(", "inters("), ("minus(", "diff("), ("keep_domain(", "dres("),
    ("drop_domain(", "dares("), ("keep_range(", "rres("), ("drop_range(", "rares("), ("domain(", "dom("),
    ("range(", "ran("), ("image(", "rimg("), ("converse(", "inv("), ("identity(", "id("),
    ("compose(", "comp("), ("card(", "size("), ("closure(", "tclosure("),
];

pub(crate) struct Places<'a> {
    /// The certificate's own text, and the file that it was taken from, if that is at hand.
    carried: &'a Document,
    file: Option<&'a Document>,
    /// The parts of each predicate's clauses, and under the empty name those of the goal.
    parts: HashMap<&'a str, Parts<'a>>,
    words: Vec<(&'static str, &'static str)>,
}

#[derive(Default)]
struct Parts<'a> {
    /// Each with its clause, and the names of its variables without `_`.
    all: Vec<(Option<&'a Item>, &'a Ast, BTreeSet<&'a str>)>,
    /// The names that any of them has.
    stems: HashSet<&'a str>,
}

impl<'a> Places<'a> {
    pub fn new(
        carried: &'a Document,
        goal: Option<(&'a Ast, &str)>,
        file: Option<&'a Document>,
    ) -> Self {
        let mut parts: HashMap<&str, Parts> = HashMap::new();
        let clauses = carried.items.iter().filter_map(|item| match &item.kind {
            ItemKind::Clause { head, body: Some(body) } => {
                Some((head.as_call()?.0, Some(item), body))
            }
            _ => None,
        });
        for (name, item, body) in clauses.chain(goal.map(|it| ("", None, it.0))) {
            let own = parts.entry(name).or_default();
            body.walk(&mut |part| {
                if part.as_call().is_some() && own.all.len() < MAX_COMPARED {
                    let stems = free_variables(part).into_iter().map(|it| it.trim_end_matches('_'));
                    let stems: BTreeSet<&str> = stems.filter(|it| !it.is_empty()).collect();
                    own.stems.extend(&stems);
                    own.all.push((item, part, stems));
                }
            });
        }
        // A word that the text has for something of its own is left alone.
        let texts = || carried.files.iter().map(|it| it.text.as_str()).chain(goal.map(|it| it.1));
        let has = |word: &str| {
            texts().any(|text| text.match_indices(word).any(|it| starts_word(text, it.0)))
        };
        Places {
            carried,
            file,
            parts,
            words: USERS_WORDS.into_iter().filter(|it| !has(it.0)).collect(),
        }
    }

    pub fn in_users_words(&self, text: String) -> String {
        self.words.iter().fold(text, |text, (ours, theirs)| {
            let mut parts = text.split(*ours);
            let first = parts.next().unwrap_or_default().to_string();
            parts.fold(first, |done, part| {
                [done.as_str(), if starts_word(&done, done.len()) { *theirs } else { *ours }, part]
                    .concat()
            })
        })
    }

    /// The one constraint of these predicates, or else of the goal, that is most like a fact.
    pub fn of(
        &self,
        terms: &Terms,
        fact: Term,
        shown: &str,
        predicates: &BTreeSet<String>,
    ) -> Option<String> {
        let spellings: &[&str] = match terms.op(fact) {
            Op::In => &["in", "nin"],
            Op::Eq => &["=", "neq", "is", "=:=", "=\\="],
            Op::Le => &["<", "=<", ">", ">="],
            Op::Claim(name) => &[terms.name(name), &format!("n{}", terms.name(name))],
            _ => return None,
        };
        let words: Vec<&str> = shown.split(|it: char| !it.is_alphanumeric() && it != '_').collect();
        let owners =
            predicates.iter().map(String::as_str).chain(predicates.is_empty().then_some(""));
        let owners = owners.filter_map(|name| Some((name, self.parts.get(name)?)));
        // A constraint is like the fact if the two have the same of the text's variables.
        let words: BTreeSet<&str> = words
            .into_iter()
            .map(|it| it.trim_end_matches('_'))
            .filter(|word| owners.clone().any(|it| it.1.stems.contains(word)))
            .collect();
        let is_alike = |(_, part, stems): &&(_, &Ast, BTreeSet<&str>)| {
            part.as_call().is_some_and(|it| spellings.contains(&it.0))
                && !words.is_empty()
                && *stems == words
        };
        let (name, &(item, part, _)) = owners
            .flat_map(|(name, parts)| parts.all.iter().filter(is_alike).map(move |it| (name, it)))
            .max_by_key(|(_, it)| it.1.to_string() == shown)?;
        let Some(item) = item else {
            let text = part.to_string();
            return Some(if text == shown {
                "the goal".into()
            } else {
                format!("the goal: {}", excerpt(&text))
            });
        };
        let (text, line) =
            (excerpt(self.carried.text(part.span)), self.carried.locate(part.span).line);
        let same = |file: &'a Document| {
            Some(
                file.locate(
                    file.items
                        .iter()
                        .find(|it| file.text(it.span) == self.carried.text(item.span))?
                        .span,
                ),
            )
        };
        Some(match self.file.and_then(same) {
            Some(start) => format!("{}:{}: {text}", start.file, start.line + line - 1),
            None => format!("line {line} of {}: {text}", quote_atom(name)),
        })
    }
}

fn starts_word(text: &str, at: usize) -> bool {
    !text[..at].ends_with(|it: char| it.is_alphanumeric() || it == '_')
}
