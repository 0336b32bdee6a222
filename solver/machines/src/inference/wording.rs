//! A denied cube as a formula that a person would write.

use super::rows::Cube;
use super::signature::Symbol;
use super::template::{Atom, Template, Term, Vocabulary};

struct Wording<'a> {
    template: &'a Template,
    vocabulary: &'a Vocabulary,
    /// The variables' names, and then those that binders have needed besides.
    names: Vec<String>,
}

pub(super) fn formula(cube: &Cube, template: &Template, vocabulary: &Vocabulary) -> String {
    let mut wording = Wording { template, vocabulary, names: Vec::new() };
    template.variables.iter().for_each(|sort| _ = wording.new_name(*sort));
    let (mut binders, mut bound, mut premises, mut conclusions) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for (relation, variables) in &template.guards {
        let tuple = wording.terms(*relation, &Vec::from_iter(variables.clone()));
        binders.push(format!("{tuple} in {}", vocabulary.signature.names[*relation]));
        bound.extend(variables.clone());
    }
    for (variable, sort) in template.variables.iter().enumerate().skip(bound.len()) {
        if let Some(carrier) = vocabulary.carriers[*sort] {
            binders.push(format!(
                "{} in {}",
                wording.names[variable], vocabulary.signature.names[carrier]
            ));
            bound.push(variable);
        }
    }
    for &(atom, truth) in cube {
        let is_new = |term: &usize, bound: &[usize]| {
            *term < template.variables.len() && !bound.contains(term)
        };
        match &template.atoms[atom] {
            // A control term has only new variables, so its other places are equated.
            Atom::Member(symbol, terms)
                if truth && terms.iter().any(|term| is_new(term, &bound)) =>
            {
                let mut place = |term: &usize| {
                    if is_new(term, &bound) {
                        bound.push(*term);
                        return wording.term(*term);
                    }
                    let name = wording.new_name(template.terms[*term].1);
                    premises.push([
                        format!("{name} = {}", wording.term(*term)),
                        format!("{name} neq {}", wording.term(*term)),
                    ]);
                    name
                };
                let places: Vec<String> = terms.iter().map(&mut place).collect();
                binders.push(format!(
                    "{} in {}",
                    wording.tuple(*symbol, places),
                    vocabulary.signature.names[*symbol]
                ));
            }
            atom if truth => {
                premises.push([wording.literal(atom, true), wording.literal(atom, false)])
            }
            atom => conclusions.push(wording.literal(atom, true)),
        }
    }
    if conclusions.is_empty() {
        conclusions.push(premises.pop().map_or("false".into(), |[_, denial]| denial));
    }
    let premises: Vec<String> = premises.into_iter().map(|[premise, _]| premise).collect();
    let body = [premises.join(" & "), conclusions.join(" or ")][usize::from(premises.is_empty())..]
        .join(" implies ");
    match &binders[..] {
        [] => body,
        [only] => format!("foreach({only}, {body})"),
        _ => format!("foreach([{}], {body})", binders.join(", ")),
    }
}

impl Wording<'_> {
    /// The initial of the sort's carrier or type, numbered if that is taken.
    fn new_name(&mut self, sort: usize) -> String {
        let signature = &self.vocabulary.signature;
        let carrier = self.vocabulary.carriers[sort].map(|it| signature.names[it].as_str());
        let word =
            carrier.or(signature.sorts[sort].as_call().filter(|it| it.1.is_empty()).map(|it| it.0));
        let initial = word
            .and_then(|it| it.chars().next())
            .filter(char::is_ascii_alphabetic)
            .unwrap_or('X')
            .to_ascii_uppercase();
        let is_alone = self.template.variables.iter().filter(|it| **it == sort).count() <= 1;
        let mut names = is_alone
            .then(|| initial.to_string())
            .into_iter()
            .chain((1..).map(|number| format!("{initial}{number}")));
        let name = names
            .find(|it| !self.names.contains(it) && !signature.names.contains(it))
            .unwrap_or_default();
        self.names.push_mut(name).clone()
    }

    fn tuple(&self, symbol: usize, leaves: Vec<String>) -> String {
        match &self.vocabulary.signature.symbols[symbol] {
            Symbol::Set {
                shape: super::signature::Shape::Tuple(parts), is_function: true, ..
            } => parts[0].text(&mut leaves.into_iter()),
            Symbol::Set { shape, .. } => shape.text(&mut leaves.into_iter()),
            Symbol::Scalar(_) => leaves.concat(),
        }
    }

    fn terms(&self, symbol: usize, terms: &[usize]) -> String {
        self.tuple(symbol, terms.iter().map(|term| self.term(*term)).collect())
    }

    fn term(&self, term: usize) -> String {
        let names = &self.vocabulary.signature.names;
        match &self.template.terms[term].0 {
            Term::Variable(variable) => self.names[*variable].clone(),
            Term::Scalar(symbol) => names[*symbol].clone(),
            Term::Constant(sort, place) => self.vocabulary.constants[*sort][*place].to_string(),
            Term::Applied(symbol, terms) => {
                format!("applyTo({},{})", names[*symbol], self.terms(*symbol, terms))
            }
        }
    }

    fn literal(&self, atom: &Atom, truth: bool) -> String {
        let word = |yes, no| if truth { yes } else { no };
        match atom {
            Atom::Member(symbol, terms) => format!(
                "{} {} {}",
                self.terms(*symbol, terms),
                word("in", "nin"),
                self.vocabulary.signature.names[*symbol]
            ),
            Atom::Equal(one, other) => {
                format!("{} {} {}", self.term(*one), word("=", "neq"), self.term(*other))
            }
            Atom::Less(one, other) => {
                format!("{} {} {}", self.term(*one), word("<", ">="), self.term(*other))
            }
            Atom::Condition(number) if truth => self.vocabulary.conditions[*number].clone(),
            Atom::Condition(number) => format!("neg({})", self.vocabulary.conditions[*number]),
        }
    }
}
