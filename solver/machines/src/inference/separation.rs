//! The fewest literals that hold together in a bad state, and in no good one.

use super::rows::{Cube, Indexed, Row, bit, each_row, matcher};
use super::template::{Atom, Template, Term, Vocabulary};
use hashbrown::HashSet;
use setcert_certificate::budget::draw;

/// The rows that a template has in some of the good states: those that have refuted a cube.
pub(super) struct Table {
    pub template: Template,
    seen: HashSet<Row>,
    rows: Vec<Row>,
    /// For each atom, one bit for each row.
    columns: Vec<Vec<u64>>,
    /// The positions of those states.
    states: HashSet<usize>,
    /// For each variable, the atoms of which a cube needs one, and whether that must be true: a
    /// variable of a sort with no carrier is bound by a membership.
    anchors: Vec<(Row, bool)>,
    /// Ever larger sets of atoms, each with what a clause pays for drawing on it. A function's
    /// result and a test for the empty set hide variables, and would otherwise be too cheap.
    tiers: Vec<(Row, usize)>,
}

impl Table {
    pub fn new(template: Template, vocabulary: &Vocabulary) -> Table {
        let anchor = |(variable, sort): (usize, &usize)| {
            let (mut atoms, is_guard) =
                (vec![0; template.atoms.len().div_ceil(64)], vocabulary.carriers[*sort].is_none());
            for (position, atom) in template.atoms.iter().enumerate() {
                let binds = matches!(atom, Atom::Member(_, terms) if terms.contains(&variable));
                atoms[position / 64] |=
                    u64::from(if is_guard { binds } else { template.mentions(position, variable) })
                        << (position % 64);
            }
            (atoms, is_guard)
        };
        let anchors = template.variables.iter().enumerate().filter(|_| template.guards.is_empty());
        let anchors = anchors.map(anchor).collect();
        let hides = |atom: &Atom| {
            let is_applied = |term: &usize| matches!(template.terms[*term].0, Term::Applied(..));
            match atom {
                Atom::Member(_, terms) => usize::from(terms.iter().any(is_applied)),
                Atom::Equal(one, other) | Atom::Less(one, other) => {
                    usize::from(is_applied(one) || is_applied(other))
                }
                Atom::Condition(it) => {
                    4 * usize::from(vocabulary.conditions[*it].ends_with("= {}"))
                }
            }
        };
        let tier = |price: usize| {
            let mut atoms = vec![0; template.atoms.len().div_ceil(64)];
            for (position, atom) in template.atoms.iter().enumerate() {
                atoms[position / 64] |= u64::from(hides(atom) <= price) << (position % 64);
            }
            (atoms, price)
        };
        let mut tiers = Vec::from([0, 1, 4].map(tier));
        tiers.dedup_by(|later, earlier| later.0 == earlier.0);
        Table {
            tiers,
            columns: vec![Vec::new(); template.atoms.len()],
            template,
            seen: HashSet::new(),
            rows: Vec::new(),
            states: HashSet::new(),
            anchors,
        }
    }

    pub fn forget(&mut self) {
        (self.seen, self.rows, self.states) = Default::default();
        self.columns.iter_mut().for_each(Vec::clear);
    }

    /// The distinct rows of a state that the table lacks.
    pub fn new_rows(&self, bad: &Indexed) -> Vec<Row> {
        let mut found = HashSet::new();
        each_row(&self.template, bad, true, |row| {
            let is_anchored = |(atoms, is_guard): &(Row, bool)| {
                atoms.iter().zip(row).any(|it| it.0 & if *is_guard { *it.1 } else { !0 } != 0)
            };
            if self.anchors.iter().all(is_anchored) && !self.seen.contains(row) {
                found.get_or_insert_with(row, Row::clone);
            }
        });
        let mut rows: Vec<Row> = found.into_iter().collect();
        rows.sort_unstable();
        rows
    }

    /// Literals of a row that cost at most `size`, and that hold together in no good state.
    /// `differences` keeps, from one call to the next, the sets of atoms of which the cube is known
    /// to need one each.
    pub fn separate(
        &mut self,
        row: &Row,
        size: usize,
        differences: &mut Vec<Row>,
        good: &[Indexed],
    ) -> Option<Cube> {
        while !self.seen.contains(row) {
            let cube = self.separate_from_rows(row, size, differences)?;
            // Looking for one cube in a state is far cheaper than working out its rows.
            let has_cube = matcher(&self.template, &cube);
            let refuting =
                (0..good.len()).rfind(|it| has_cube(&good[*it]) && !self.states.contains(it));
            drop(has_cube);
            match refuting {
                Some(position) => self.take_in(position, &good[position]),
                None => return Some(cube),
            }
        }
        None
    }

    fn take_in(&mut self, position: usize, state: &Indexed) {
        self.states.insert(position);
        each_row(&self.template, state, false, |row| {
            if !self.seen.contains(row) {
                let (word, place) = (self.rows.len() / 64, self.rows.len() % 64);
                for (atom, column) in self.columns.iter_mut().enumerate() {
                    column.resize(word + 1, 0);
                    column[word] |= u64::from(bit(row, atom)) << place;
                }
                self.seen.insert(self.rows.push_mut(row.clone()).clone());
            }
        });
    }

    fn separate_from_rows(
        &self,
        row: &Row,
        size: usize,
        differences: &mut Vec<Row>,
    ) -> Option<Cube> {
        if differences.is_empty() {
            let anchor = |(atoms, is_guard): &(Row, bool)| {
                atoms.iter().zip(row).map(|it| it.0 & if *is_guard { *it.1 } else { !0 }).collect()
            };
            differences.extend(self.anchors.iter().map(anchor));
        }
        self.tiers.iter().find_map(|(allowed, price)| {
            let is_short = self.template.variables.is_empty() && size <= 2;
            self.separate_with(
                allowed,
                row,
                if is_short { size } else { size.checked_sub(*price)? },
                differences,
            )
        })
    }

    fn separate_with(
        &self,
        allowed: &Row,
        row: &Row,
        size: usize,
        differences: &mut Vec<Row>,
    ) -> Option<Cube> {
        loop {
            let mut atoms = Vec::new();
            hit(&differences.iter().collect::<Vec<_>>(), size, allowed.clone(), &mut atoms)
                .then_some(())?;
            atoms.sort_unstable();
            let cube: Cube = atoms.into_iter().map(|atom| (atom, bit(row, atom))).collect();
            // The nearest of the good rows that have the cube says most about what it lacks.
            let difference =
                |other: &Row| row.iter().zip(other).map(|it| it.0 ^ it.1).collect::<Row>();
            let distance = |other: &&Row| {
                row.iter().zip(*other).map(|it| (it.0 ^ it.1).count_ones()).sum::<u32>()
            };
            match self.having(&cube).take(2000).min_by_key(distance) {
                Some(other) => differences.push(difference(other)),
                None => return Some(cube),
            }
        }
    }

    fn having(&self, cube: &Cube) -> impl Iterator<Item = &Row> {
        draw(self.rows.len() as u64 / 64);
        (0..self.rows.len().div_ceil(64)).flat_map(move |word| {
            let all = cube.iter().fold(!0, |all, &(atom, truth)| {
                all & if truth { self.columns[atom][word] } else { !self.columns[atom][word] }
            });
            ones(all).filter_map(move |place| self.rows.get(64 * word + place))
        })
    }
}

fn ones(word: u64) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)))
        .take_while(|it| *it != 0)
        .map(|it| it.trailing_zeros() as usize)
}

/// Adds at most `size` allowed atoms to `chosen`, so that each of the sets has one.
fn hit(sets: &[&Row], size: usize, mut allowed: Row, chosen: &mut Vec<usize>) -> bool {
    draw(sets.len() as u64);
    let count =
        |set: &&&Row| set.iter().zip(&allowed).map(|it| (it.0 & it.1).count_ones()).sum::<u32>();
    let Some(smallest) = sets.iter().min_by_key(count) else { return true };
    let mut options: Row = smallest.iter().zip(&allowed).map(|it| it.0 & it.1).collect();
    for set in sets.iter().filter(|_| size == 1) {
        options.iter_mut().zip(*set).for_each(|it| *it.0 &= it.1);
    }
    for atom in options
        .iter()
        .enumerate()
        .flat_map(|(word, it)| ones(*it).map(move |place| 64 * word + place))
        .filter(|_| size > 0)
    {
        allowed[atom / 64] &= !(1 << (atom % 64));
        let rest: Vec<&Row> = sets.iter().copied().filter(|set| !bit(set, atom)).collect();
        if hit(&rest, size - 1, allowed.clone(), chosen) {
            chosen.push(atom);
            return true;
        }
    }
    false
}
