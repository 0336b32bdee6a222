//! The tree of classes that {log}'s commands build by hand, for one operation.

use super::tactics::{self, Tactic};
use super::unfolding;
use setcert_analysis::build::{all, call, variable};
use setcert_analysis::scopes::free_variables;
use setcert_certificate::machine::{Machine, RoleKind};
use setcert_certificate::syntax::{Ast, quote_atom};
use setcert_certify::{Asker, Limits, Values};

pub struct Node {
    tag: &'static str,
    /// The parent's number, with its own position after it.
    number: String,
    /// Those of the whole path.
    conditions: Vec<Ast>,
    test: Option<Values>,
    children: Vec<Node>,
    is_leaf: bool,
}

pub struct Tree {
    pub operation: String,
    /// The inputs, then the state variables, then the parameters.
    subjects: Vec<String>,
    outputs: Vec<String>,
    /// The operation's conjuncts, unfolded.
    conjuncts: Vec<Ast>,
    /// The declared type of each subject that has one.
    types: Vec<(String, Ast)>,
    root: Node,
    tactics: usize,
}

impl Node {
    fn leaves(&mut self) -> Vec<&mut Node> {
        if self.is_leaf {
            vec![self]
        } else {
            self.children.iter_mut().flat_map(Node::leaves).collect()
        }
    }

    fn split(&mut self, Tactic { tag, conditions }: &Tactic) {
        let child = |(position, condition): (usize, &Ast)| Node {
            tag,
            number: format!("{}{position}", self.number),
            conditions: [&self.conditions[..], std::slice::from_ref(condition)].concat(),
            test: None,
            children: Vec::new(),
            is_leaf: true,
        };
        (self.children, self.is_leaf, self.test) =
            ((1..).zip(conditions).map(child).collect(), false, None);
    }

    /// Itself and all below it, each with its depth.
    fn all(&self, depth: usize) -> Vec<(usize, &Node)> {
        [(depth, self)]
            .into_iter()
            .chain(self.children.iter().flat_map(|it| it.all(depth + 1)))
            .collect()
    }

    fn find(&mut self, is_it: &impl Fn(&Node) -> bool) -> Option<&mut Node> {
        if is_it(self) {
            Some(self)
        } else {
            self.children.iter_mut().find_map(|it| it.find(is_it))
        }
    }

    fn prune(&mut self, is_empty: &impl Fn(&Node) -> bool) {
        self.children.iter_mut().for_each(|child| child.prune(is_empty));
        self.children.retain(|child| {
            if child.is_leaf { !is_empty(child) } else { !child.children.is_empty() }
        });
    }
}

fn label(operation: &str, tag: &str, number: &str) -> String {
    [operation, tag, number].join("_").trim_end_matches('_').into()
}

impl Tree {
    /// `applydnf(op(In1,In2))`: a class for each disjunct that has a precondition.
    pub fn new(request: &Ast, machine: &Machine) -> Result<Tree, String> {
        let (name, inputs) = request.as_call().unwrap_or_default();
        let operation = machine
            .roles_of(RoleKind::Operation)
            .find(|it| it.name == name)
            .ok_or("expected an operation")?;
        let inputs = inputs.iter().map(|it| {
            it.as_variable().filter(|it| operation.takes(it) && machine.before(it).is_none())
        });
        let inputs: Vec<&str> = inputs
            .collect::<Option<_>>()
            .ok_or("an input must be a variable of the operation's head")?;
        let own = inputs
            .iter()
            .filter(|it| !machine.owns(it))
            .chain(&machine.variables)
            .chain(&machine.parameters);
        let subjects: Vec<String> = own.map(|it| it.to_string()).collect();
        let outputs: Vec<String> =
            operation.arguments.iter().filter(|it| !subjects.contains(it)).cloned().collect();
        let declared = machine.declarations(operation);
        let its_type = |name: &String| {
            declared
                .iter()
                .find(|it| it.0 == name)
                .map(|it| it.1)
                .or(machine.declared_type(name).map(|it| it.1))
        };
        let types = subjects
            .iter()
            .filter_map(|name| Some((name.clone(), its_type(name)?.clone())))
            .collect();
        let disjuncts = unfolding::disjuncts(operation, machine);
        let is_precondition = |part: &&Ast| {
            let names = free_variables(part);
            !names.is_empty()
                && names.iter().all(|it| !outputs.iter().any(|output| output == it))
                && !matches!(part.as_call(), Some(("set" | "rel" | "integer", [_])))
        };
        let classes = disjuncts
            .iter()
            .map(|it| it.iter().filter(is_precondition).cloned().collect::<Vec<_>>());
        let conditions = classes
            .filter(|it| it.iter().any(|it| !matches!(it.as_call(), Some(("dec", _)))))
            .map(all)
            .collect();
        let mut root = Node {
            tag: "vis",
            number: String::new(),
            conditions: Vec::new(),
            test: None,
            children: Vec::new(),
            is_leaf: true,
        };
        root.split(&Tactic { tag: "dnf", conditions });
        Ok(Tree {
            operation: name.into(),
            subjects,
            outputs,
            conjuncts: disjuncts.concat(),
            types,
            root,
            tactics: 0,
        })
    }

    /// Splits each leaf at or below a label. `command` is `applysp`, `applyst` or the like.
    pub fn apply(
        &mut self,
        command: &str,
        arguments: &[Ast],
        machine: &Machine,
    ) -> Result<(), String> {
        let subject = |it: &Ast| {
            it.as_variable()
                .filter(|name| self.subjects.iter().any(|it| it == name))
                .map(String::from)
        };
        const SUBJECT: &str = "expected an input, a parameter or a state variable";
        self.tactics += 1;
        let tactic = match (command, arguments) {
            ("applysp", [_, constraint]) => {
                let (name, parts) = self.as_unfolded(constraint)?.as_call().unwrap_or_default();
                if parts
                    .iter()
                    .take(2)
                    .flat_map(free_variables)
                    .any(|name| self.outputs.iter().any(|it| it == name))
                {
                    return Err(
                        "the first two arguments of the constraint must have no output in them"
                            .into(),
                    );
                }
                tactics::partition(name, parts)
                    .ok_or("this constraint has no standard partition")?
            }
            ("applyst", [_, name]) => {
                let name = subject(name).ok_or(SUBJECT)?;
                let declared = self
                    .types
                    .iter()
                    .find(|it| it.0 == name)
                    .map(|it| setcert_analysis::build::expanded(&it.1, machine.program));
                declared
                    .and_then(|it| tactics::constructors(&variable(&name), &it))
                    .ok_or("its declared type is no enum or sum")?
            }
            ("applyii", [_, name, points]) => {
                tactics::intervals(&variable(&subject(name).ok_or(SUBJECT)?), points.one_or_many())
                    .ok_or("expected a list of integers")?
            }
            ("applysc", [_, name]) => {
                tactics::cardinality(&variable(&subject(name).ok_or(SUBJECT)?), self.tactics)
            }
            ("applyex", [_, it]) => tactics::existence(self.as_unfolded(it)?, self.tactics)
                .ok_or("expected exists(X in V,P)")?,
            _ => return Err(format!("{command} does not take {} arguments", arguments.len())),
        };
        let (wanted, operation) = (arguments[0].as_call().unwrap_or_default().0, &self.operation);
        let node = self
            .root
            .find(&|it| label(operation, it.tag, &it.number) == wanted)
            .ok_or("there is no class with this label")?;
        node.leaves().into_iter().for_each(|leaf| leaf.split(&tactic));
        Ok(())
    }

    /// The part of the unfolded operation that is written like this, but for its local variables.
    fn as_unfolded(&self, written: &Ast) -> Result<&Ast, String> {
        let is_local = |name: &str| !self.subjects.iter().chain(&self.outputs).any(|it| it == name);
        let outline = |tree: &Ast| {
            setcert_analysis::build::rewritten(tree, &|it| {
                it.as_variable().filter(|it| is_local(it)).map(|_| variable("_"))
            })
            .to_string()
        };
        let (wanted, mut found) = (outline(written), None);
        let is_it = |part: &Ast| {
            part.as_call().map(|it| it.0) == written.as_call().map(|it| it.0)
                && outline(part) == wanted
        };
        self.conjuncts
            .iter()
            .for_each(|it| it.walk(&mut |part| found = found.or(is_it(part).then_some(part))));
        found.ok_or_else(|| format!("the operation has no {written}"))
    }

    fn question(types: &[(String, Ast)], class: &Node) -> Vec<Ast> {
        let names: Vec<&str> = class.conditions.iter().flat_map(free_variables).collect();
        let types = types
            .iter()
            .filter(|it| names.contains(&it.0.as_str()))
            .map(|it| call("dec", [variable(&it.0), it.1.clone()]));
        class.conditions.iter().cloned().chain(types).collect()
    }

    /// Removes the classes that are proved empty.
    pub fn prune(&mut self, machine: &Machine, limits: &dyn Fn() -> Limits) {
        self.root.prune(&|class| {
            Asker::new(machine.program, &limits()).is_impossible(Self::question(&self.types, class))
        });
    }

    /// Finds a test for each leaf that lacks one, and says how many leaves still do.
    pub fn generate(&mut self, machine: &Machine, limits: &dyn Fn() -> Limits) -> usize {
        let mut open = 0;
        for leaf in self.root.leaves().into_iter().filter(|leaf| leaf.test.is_none()) {
            let asker = Asker { is_tidy: true, ..Asker::new(machine.program, &limits()) };
            leaf.test = asker.model(Self::question(&self.types, leaf)).flatten();
            leaf.test.iter_mut().for_each(|test| test.retain(|it| self.subjects.contains(&it.0)));
            open += usize::from(leaf.test.is_none());
        }
        open
    }

    pub fn outline(&self) -> Vec<String> {
        let line = |(depth, node): (usize, &Node)| {
            let test = node.test.as_ref().map_or(String::new(), |_| {
                format!(" -> {}", label(&self.operation, "tc", &node.number))
            });
            format!(
                "{}{}{test}",
                "  ".repeat(depth),
                label(&self.operation, node.tag, &node.number)
            )
        };
        self.root.all(0).into_iter().map(line).collect()
    }

    /// Each test with its label. `wanted` may be the label of a test or of its class.
    pub fn tests(&self, wanted: Option<&str>) -> Vec<(String, &Values)> {
        let test = |(_, node): (usize, &'_ Node)| {
            let labels = ["tc", node.tag].map(|tag| label(&self.operation, tag, &node.number));
            wanted
                .is_none_or(|wanted| labels.iter().any(|it| it == wanted))
                .then(|| labels[0].clone())
        };
        self.root
            .all(0)
            .into_iter()
            .filter_map(|it| Some((test(it)?, it.1.test.as_ref()?)))
            .collect()
    }

    /// A clause for the class of each leaf, and one for its test.
    pub fn export(&self) -> String {
        let mut text = String::new();
        for (_, leaf) in self.root.all(0).into_iter().filter(|it| it.1.is_leaf) {
            let equations = |test: &Values| {
                test.iter().map(|(name, value)| format!("{name} = {value}")).collect::<Vec<_>>()
            };
            let conditions = leaf
                .conditions
                .iter()
                .flat_map(setcert_analysis::build::conjuncts)
                .map(|it| it.to_string());
            let conditions = conditions.map(|it| {
                if it.contains(" or ") || it.contains("implies ") { format!("({it})") } else { it }
            });
            for (tag, parts) in [("ts", conditions.collect())]
                .into_iter()
                .chain(leaf.test.as_ref().map(|it| ("tc", equations(it))))
            {
                let body = if parts.is_empty() { "true".into() } else { parts.join(" & ") };
                text += &format!(
                    "{}({}) :- {body}.\n",
                    quote_atom(&label(&self.operation, tag, &leaf.number)),
                    self.subjects.join(",")
                );
            }
        }
        text
    }
}
