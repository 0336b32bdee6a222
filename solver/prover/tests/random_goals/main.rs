//! Solves random goals, checks their certificates, and compares with brute force.

#[path = "../common/mod.rs"]
mod common;
mod generator;

use generator::{Generator, Phrase, World};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use setcert_prover::Limits;
use std::collections::BTreeSet;
use std::sync::OnceLock;

const INTEGERS: [i64; 3] = [0, 1, 2];
const PAIRS: [(i64, i64); 4] = [(0, 0), (0, 1), (1, 0), (1, 1)];

fn subsets<T: Copy + Ord>(all: &[T]) -> Vec<BTreeSet<T>> {
    let subset =
        |bits: usize| (0..all.len()).filter(|at| bits >> at & 1 == 1).map(|at| all[at]).collect();
    (0..1 << all.len()).map(subset).collect()
}

fn extended<T: Clone>(worlds: Vec<World>, values: &[T], put: impl Fn(&mut World, T)) -> Vec<World> {
    let pairs =
        worlds.iter().flat_map(|world| values.iter().map(move |value| (world.clone(), value)));
    pairs
        .map(|(mut world, value)| {
            put(&mut world, value.clone());
            world
        })
        .collect()
}

/// Every world of the small universe, and the constraints that keep a goal's variables within it.
fn universe(names: &Generator) -> (Vec<World>, Vec<String>) {
    let (mut worlds, mut bounds) = (vec![World::default()], Vec::new());
    for name in &names.integers {
        worlds =
            extended(worlds, &INTEGERS, |world, it| _ = world.integers.insert(name.clone(), it));
        bounds.push(format!("{name} in int(0,2)"));
    }
    for name in &names.sets {
        worlds = extended(worlds, &subsets(&INTEGERS), |world, it| {
            _ = world.sets.insert(name.clone(), it)
        });
        bounds.push(format!("subset({name},int(0,2))"));
    }
    for name in &names.relations {
        worlds = extended(worlds, &subsets(&PAIRS), |world, it| {
            _ = world.relations.insert(name.clone(), it)
        });
        bounds.push(format!("subset({name},cp({{0,1}},{{0,1}}))"));
    }
    (worlds, bounds)
}

/// The goal's text, its bounds, and whether it has a model within them.
fn random_goal(choices: &[u8], with_relations: bool) -> (String, String, bool) {
    let mut generator = Generator::new(choices, with_relations);
    let conjuncts: Vec<Phrase<bool>> =
        (0..2 + generator.pick(5)).map(|_| generator.formula(2)).collect();
    static UNIVERSES: [OnceLock<(Vec<World>, Vec<String>)>; 2] = [OnceLock::new(), OnceLock::new()];
    let (worlds, bounds) =
        UNIVERSES[usize::from(with_relations)].get_or_init(|| universe(&generator));
    let has_model = worlds.iter().any(|world| conjuncts.iter().all(|it| (it.meaning)(world)));
    let texts: Vec<&str> = conjuncts.iter().map(|it| it.text.as_str()).collect();
    (texts.join(" & "), bounds.join(" & "), has_model)
}

fn config() -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(300, |cases| cases.parse().unwrap());
    Config { cases, rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..Config::default() }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_bounded_goal_gets_the_verdict_of_brute_force(choices in vec_of_choices(), with_relations: bool) {
        let (goal, bounds, has_model) = random_goal(&choices, with_relations);
        let goal = format!("{goal} & {bounds}");
        prop_assert_eq!(common::certified(&[], &goal, &Limits::default()), Ok(has_model), "{}", goal);
    }

    #[test]
    fn a_goal_with_a_small_model_is_satisfiable(choices in vec_of_choices(), with_relations: bool) {
        let (goal, _, has_model) = random_goal(&choices, with_relations);
        if has_model {
            prop_assert_eq!(common::certified(&[], &goal, &Limits::default()), Ok(true), "{}", goal);
        }
    }
}

fn vec_of_choices() -> impl Strategy<Value = Vec<u8>> {
    proptest::collection::vec(any::<u8>(), 400)
}
