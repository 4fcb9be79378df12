//! Generated buildings give exactly their known graph, and valid output, in every model.

use crate::support::building::{Building, Recipe, messes, recipes, seeded};
use crate::support::{files, graph, models};
use proptest::prelude::*;
use roomgraph::{Converter, Model, Severity};

fn warnings(model: &Model) -> Vec<String> {
    let notes = model.report().diagnostics.iter();
    notes.filter(|note| note.severity == Severity::Warning).map(ToString::to_string).collect()
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn plans_give_their_graph(recipe in recipes(), model in 0..4usize) {
        let mut building = Building::new(recipe);
        let model = files(&models()[model], &[("plan.geojson", building.geojson())]).unwrap();
        prop_assert_eq!(graph(&model), building.graph());
        prop_assert_eq!(warnings(&model), [""; 0]);
    }

    #[test]
    fn citygml_gives_its_graph(recipe in recipes(), model in 0..4usize) {
        let mut building = Building::new(recipe);
        let model = files(&models()[model], &[("house.gml", building.citygml())]).unwrap();
        prop_assert_eq!(graph(&model), building.graph());
        prop_assert_eq!(warnings(&model), [""; 0]);
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn messy_plans_have_the_same_connections_in_every_model(recipe in recipes(), mess in messes()) {
        let mut building = Building::new(Recipe { noise: 0.004, ..recipe });
        building.mess = mess;
        let plan = building.geojson();
        for options in models() {
            let model = Converter::new(options).bytes("plan.geojson", plan.clone()).convert().unwrap();
            prop_assert_eq!(graph(&model), building.graph());
            prop_assert_eq!(model.check().unwrap().faults, []);
        }
    }

    #[test]
    fn noisy_plans_lose_no_door_to_thick_walls(recipe in recipes(), mess in messes()) {
        let mut building = Building::new(Recipe { noise: 0.03, wall: 0.0, storeys: 1, ..recipe });
        building.mess = mess;
        let plan = building.geojson();
        let [plain, .., walled] = models();
        let [plain, walled] = [plain, walled].map(|options| {
            graph(&Converter::new(options).bytes("plan.geojson", plan.clone()).convert().unwrap())
        });
        prop_assert_eq!(walled, plain);
    }

    #[test]
    fn messy_plans_are_exact_in_every_model(recipe in recipes(), mess in messes(), model in 1..4usize) {
        let mut building = Building::new(Recipe { storeys: 1, ..recipe });
        building.mess = mess;
        let converter = Converter::new(models()[model].clone());
        let model = converter.bytes("plan.geojson", building.geojson()).convert().unwrap();
        prop_assert_eq!(model.check_exactly().unwrap().faults, []);
    }

    #[test]
    fn plans_are_valid_in_exact_arithmetic(recipe in recipes()) {
        let plan = Building::new(recipe).geojson();
        let model = Converter::new(Default::default()).bytes("plan.geojson", plan).convert().unwrap();
        prop_assert_eq!(model.check_exactly().unwrap().faults, []);
    }
}

#[test]
fn a_sliver_of_wall_does_not_hide_the_door_of_a_stair() {
    let recipe = Recipe {
        seed: 3743134801500676227,
        storeys: 2,
        ring: true,
        wall: 0.0,
        angle: 2.0665720275772785,
        offset: [649327.1812960308, 4046818.3106836197],
        noise: 0.003,
    };
    let mut building = Building::new(recipe);
    let model = files(&models()[3], &[("plan.geojson", building.geojson())]).unwrap();
    assert_eq!(graph(&model), building.graph());
}
