//! Rewrites a source file so that it holds all its mutants, each behind a switch.

use std::ops::Range;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{BinOp, Expr, Lit, Stmt, UnOp};

/// For the root of each crate that is mutated. With no mutant chosen, it notes each one that is
/// reached in a file, which the programs that a test starts write to as well.
pub const SWITCH: &str = r#"
fn is_mutant(number: usize) -> bool {
    use std::io::Write;
    use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
    static CHOSEN: std::sync::LazyLock<Option<usize>> =
        std::sync::LazyLock::new(|| std::env::var("SETCERT_MUTANT").ok()?.parse().ok());
    static REACHED: [AtomicBool; 1 << 16] = [const { AtomicBool::new(false) }; 1 << 16];
    if CHOSEN.is_none() && !REACHED[number].load(Relaxed) {
        REACHED[number].store(true, Relaxed);
        if let Some(path) = std::env::var_os("SETCERT_REACHED") {
            let mut file = std::fs::File::options().append(true).open(path).unwrap();
            file.write_all(format!("{number}\n").as_bytes()).unwrap();
        }
    }
    *CHOSEN == Some(number)
}
"#;

/// Accounting for work and memory decides when checking stops, and never what is accepted.
const ACCOUNTING: [&str; 8] = [
    "spend",
    "charge",
    "shorten",
    "draw",
    "make_room",
    "reserve",
    "reserve_predicates",
    "with_capacity",
];
/// Starts the name of a limit on size or depth.
const LIMIT: &str = "MAX_";

struct Schema<'a> {
    name: &'a str,
    source: &'a str,
    /// The description of each mutant, by its number.
    mutants: &'a mut Vec<String>,
    function: String,
    /// In the order of the text, since the visit goes from left to right.
    insertions: Vec<(usize, String)>,
}

pub fn instrument(name: &str, source: &str, mutants: &mut Vec<String>) -> syn::Result<String> {
    let (function, insertions) = Default::default();
    let mut schema = Schema { name, source, mutants, function, insertions };
    schema.visit_file(&syn::parse_file(source)?);
    let (mut text, mut copied) = (String::new(), 0);
    for (position, inserted) in schema.insertions {
        text.extend([&source[copied..position], &inserted]);
        copied = position;
    }
    Ok(text + &source[copied..])
}

fn binds(condition: &Expr) -> bool {
    match condition {
        Expr::Binary(it) => binds(&it.left) || binds(&it.right),
        other => matches!(other, Expr::Let(_)),
    }
}

fn is_accounting(expression: &Expr) -> bool {
    match expression {
        Expr::Try(it) => is_accounting(&it.expr),
        Expr::MethodCall(it) => ACCOUNTING.iter().any(|name| it.method == name),
        Expr::Call(it) => matches!(&*it.func, Expr::Path(function) if function.path.segments.last()
            .is_some_and(|last| ACCOUNTING.iter().any(|name| last.ident == name))),
        _ => false,
    }
}

/// Strings are added too, and cannot be subtracted.
fn is_text(sum: &str) -> bool {
    ["\"", "+ &", "PROVE_AGAIN"].iter().any(|sign| sum.contains(sign))
}

fn excerpt(code: &str) -> String {
    code.split_whitespace().collect::<Vec<_>>().join(" ").chars().take(90).collect()
}

impl<'a> Schema<'a> {
    fn text(&self, node: &impl Spanned) -> &'a str {
        &self.source[node.span().byte_range()]
    }

    /// Puts each change, which is a description and its code, before the original at `place`.
    fn choose(
        &mut self,
        place: Range<usize>,
        changes: &[(&str, String)],
        inside: impl FnOnce(&mut Self),
    ) {
        let original = &self.source[place.clone()];
        if changes.is_empty() || original.contains(LIMIT) {
            return inside(self);
        }
        let mut opening = String::from("(");
        for (description, code) in changes {
            opening += &format!("if crate::is_mutant({}) {{ {code} }} else ", self.mutants.len());
            let mutant =
                format!("{} {}: `{}` {description}", self.name, self.function, excerpt(original));
            self.mutants.push(mutant);
        }
        self.insertions.push((place.start, opening + "{ "));
        inside(self);
        self.insertions.push((place.end, " })".into()));
    }

    fn force(&mut self, condition: &Expr, values: &[bool]) {
        let change =
            |&value: &bool| (if value { "-> true" } else { "-> false" }, value.to_string());
        let changes: Vec<_> = values.iter().filter(|_| !binds(condition)).map(change).collect();
        self.choose(condition.span().byte_range(), &changes, |this| this.visit_expr(condition));
    }

    fn changes(&self, expression: &Expr) -> Vec<(&'static str, String)> {
        match expression {
            Expr::Unary(it) if matches!(it.op, UnOp::Not(_)) => {
                vec![("-> not negated", self.text(&it.expr).into())]
            }
            Expr::Lit(it) if matches!(it.lit, Lit::Bool(_)) => {
                vec![("-> flipped", format!("!{}", self.text(it)))]
            }
            Expr::Binary(it) => {
                let others: &[&str] = match self.text(&it.op) {
                    "==" => &["-> !="],
                    "!=" => &["-> =="],
                    "<" => &["-> <=", "-> >"],
                    "<=" => &["-> <", "-> >"],
                    ">" => &["-> >=", "-> <"],
                    ">=" => &["-> >", "-> <"],
                    "+" if is_text(self.text(it)) => &[],
                    "+" => &["-> -"],
                    "-" | "*" => &["-> +"],
                    "/" => &["-> *"],
                    _ => &[],
                };
                let code = |other: &str| {
                    format!("({}) {} ({})", self.text(&it.left), &other[3..], self.text(&it.right))
                };
                others.iter().map(|other| (*other, code(other))).collect()
            }
            _ => Vec::new(),
        }
    }
}

impl Visit<'_> for Schema<'_> {
    fn visit_signature(&mut self, signature: &syn::Signature) {
        self.function = signature.ident.to_string();
    }

    fn visit_item_const(&mut self, _: &syn::ItemConst) {}

    fn visit_impl_item_const(&mut self, _: &syn::ImplItemConst) {}

    fn visit_arm(&mut self, arm: &syn::Arm) {
        // Patterns are left as they are.
        arm.guard.iter().for_each(|(_, guard)| self.force(guard, &[true, false]));
        self.visit_expr(&arm.body);
    }

    fn visit_pat(&mut self, _: &syn::Pat) {}

    fn visit_stmt(&mut self, statement: &Stmt) {
        match statement {
            Stmt::Expr(it, _) if is_accounting(it) => {}
            // It ends a borrow.
            Stmt::Expr(it, _) if self.text(it).starts_with("drop(") => {}
            // Without its assignment, a local variable may be used after a move, or with no value.
            Stmt::Expr(Expr::Assign(it), _)
                if matches!(*it.left, Expr::Path(_) | Expr::Tuple(_)) =>
            {
                self.visit_expr(&it.right)
            }
            Stmt::Expr(
                it @ (Expr::Try(_)
                | Expr::Call(_)
                | Expr::MethodCall(_)
                | Expr::Assign(_)
                | Expr::Binary(_)),
                Some(_),
            ) => {
                self.choose(it.span().byte_range(), &[("-> deleted", String::new())], |this| {
                    this.visit_expr(it);
                    this.insertions.push((it.span().byte_range().end, ";".into()));
                });
            }
            _ => visit::visit_stmt(self, statement),
        }
    }

    fn visit_expr(&mut self, expression: &Expr) {
        match expression {
            _ if is_accounting(expression) => {}
            Expr::If(it) => {
                self.force(&it.cond, &[true, false]);
                self.visit_block(&it.then_branch);
                it.else_branch.iter().for_each(|(_, other)| self.visit_expr(other));
            }
            Expr::Binary(it) if matches!(it.op, BinOp::And(_) | BinOp::Or(_)) => {
                let neutral = matches!(it.op, BinOp::And(_));
                self.force(&it.left, &[neutral]);
                self.force(&it.right, &[neutral]);
            }
            _ => self.choose(expression.span().byte_range(), &self.changes(expression), |this| {
                visit::visit_expr(this, expression)
            }),
        }
    }
}
