//! The templates of directions. A word in braces stands for a value.
//!
//! A walking step is built from the inside out: where one is, the action, the goal, and its side.
//! It then gets a full stop.

macro_rules! phrases {
    ($($variant:ident $key:literal $template:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Phrase { $($variant,)* }

        /// The key and the English template of each [`Phrase`].
        pub const PHRASES: &[(&str, &str)] = &[$(($key, $template),)*];
    };
}

phrases! {
    StartIn "start_in" "Start in {place}, on {level}.",
    StartAtDoor "start_at_door" "Start at the door to {place}, on {level}.",
    ArriveIn "arrive_in" "Arrive in {place}.",
    ArriveAtDoor "arrive_at_door" "Arrive at the door.",
    Leave "leave" "Leave the building.",
    TakeUp "take_up" "Take the {flight} up to {level}.",
    TakeDown "take_down" "Take the {flight} down to {level}.",
    Inside "inside" "In {place}",
    Outside "outside" "Outside",
    OnStreet "on_street" "On {street}",
    Go "go" "{where}, go {metres} m",
    GoAhead "go_ahead" "{where}, go ahead {metres} m",
    Turn "turn" "{where}, turn {side} and go {metres} m",
    ThenTurn "then_turn" "Turn {side} and go {metres} m",
    TurnOnto "turn_onto" "Turn {side} onto {street} and go {metres} m",
    GoOn "go_on" "Go on {metres} m",
    ToPlace "to_place" "{step} to {place}",
    ToFlight "to_flight" "{step} to the {flight}",
    ToDoor "to_door" "{step} to the door",
    ToDoorOf "to_door_of" "{step} to the door to {place}",
    ToExit "to_exit" "{step} to the exit",
    ToEntrance "to_entrance" "{step} to the entrance",
    ToEntranceOf "to_entrance_of" "{step} to the entrance of {place}",
    OnSide "on_side" "{step}, on your {side}",
    Ahead "ahead" "{step}, ahead of you",
    Left "left" "left",
    Right "right" "right",
    InferredDoor "inferred_door" "Note: the way to {place} is an inferred door: the source does not show it.",
    InferredStairs "inferred_stairs" "Note: the way to {place} is an inferred stair or lift: the source does not show it.",
    DoubtfulExit "doubtful_exit" "Note: the way to {place} is a doubtful exit.",
    Limited "limited" "Note: the way to {place} is of limited use to a wheelchair.",
    Hours "hours" "Mind the hours of {place}: {hours}.",
    TheOutside "the_outside" "the outside",
    TheDoor "the_door" "the door",
    TheDoorOf "the_door_of" "the door to {place}",
}

impl Phrase {
    pub fn text(self) -> &'static str {
        PHRASES[self as usize].1
    }

    /// The template with these values, in the order of its placeholders. Braces in a value stay text.
    pub fn with(self, values: &[&str]) -> String {
        let mut values = values.iter().copied();
        let parts = self.text().split(['{', '}']).enumerate();
        parts
            .map(|(i, part)| if i % 2 == 0 { part } else { values.next().unwrap_or(part) })
            .collect()
    }
}

#[test]
fn a_value_is_not_read_as_a_template() {
    assert_eq!(Phrase::StartIn.with(&["{level}", "level 1"]), "Start in {level}, on level 1.");
}
