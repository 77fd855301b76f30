use fastrand::Rng;
use looprank_linear::{Budget, Constraint, FarkasSystem, Method, Premise, Simplex, Template};

use crate::random::*;

/// Looks for a form that is non-negative on one polyhedron and at most -1 on another.
fn separate(method: Method, sides: &[Vec<Constraint>; 2]) -> bool {
    let budget = Budget::unlimited();
    let mut system = FarkasSystem::with_method(method);
    let above = system.template(VARS);
    let templates = [above.clone(), (-&above).plus(-1)];
    for (side, template) in sides.iter().zip(&templates) {
        system.require_non_negative(&Premise::new(side, &budget).unwrap(), template);
    }
    let Some(solution) = system.solve(&budget).unwrap() else {
        return false;
    };
    for (side, template) in sides.iter().zip(&templates) {
        assert!(
            Simplex::from_constraints(side)
                .implies(&Constraint::non_negative(solution.instantiate(template)))
        );
    }
    true
}

#[test]
fn polyhedra_are_separated_just_when_they_are_disjoint() {
    let mut rng = Rng::with_seed(9);
    for _ in 0..1000 {
        let sides = [(); 2].map(|_| random_constraints(&mut rng, 4));
        let disjoint = !Simplex::from_constraints(sides.concat()).is_feasible();
        assert_eq!(separate(Method::Exact, &sides), disjoint);
        assert_eq!(separate(Method::FloatingPoint, &sides), disjoint);
    }
}

#[test]
fn rollback_drops_only_the_later_requirements() {
    let budget = Budget::unlimited();
    let premise = Premise::new(&cube(3), &budget).unwrap();
    let mut system = FarkasSystem::new();
    let limit = Template::constant(system.unknown(1));
    system.require_non_negative(&premise, &(&limit - Template::from(&form(&[1, 1], 0))));
    let mark = system.mark();
    system.require_non_negative(&premise, &(Template::from(&form(&[1], 8)) - &limit));
    assert!(system.solve(&budget).unwrap().is_none());
    system.rollback(mark);
    assert_eq!(
        system.solve(&budget).unwrap().unwrap().instantiate(&limit),
        form(&[], 6)
    );
}

#[test]
fn the_objective_comes_before_smallness() {
    let budget = Budget::unlimited();
    let mut system = FarkasSystem::new();
    let margin = system.unknown(1);
    system.require(Constraint::at_most(&margin.into(), &form(&[], 100)));
    let gap = Template::from(&form(&[1, 1], 10)) - Template::constant(margin);
    system.require_non_negative(&Premise::new(&cube(3), &budget).unwrap(), &gap);
    assert_eq!(
        system
            .maximize(&margin.into(), &budget)
            .unwrap()
            .unwrap()
            .value(margin),
        4.into()
    );
    assert_eq!(
        system.solve(&budget).unwrap().unwrap().value(margin),
        0.into()
    );
}
