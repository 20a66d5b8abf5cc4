//! The rules for modelDescription.xml (FMI 2.0, section 2.2).

mod content;
mod definitions;
mod initial;
mod literals;
mod names;
mod ranges;
mod schema;
mod states;
mod structure;
mod variables;

use super::checks::Topic;
use super::findings::Findings;
use crate::importer::Description;

type Rule = fn(&Description, &mut Findings);

/// `None` for a topic that the description alone does not settle.
pub fn of(topic: Topic) -> Option<Rule> {
    Some(match topic {
        Topic::Schema => |description, findings| {
            schema::check(&description.root, findings);
            ranges::check(description, findings);
        },
        Topic::Names => names::check,
        Topic::Causality => variables::check_causality,
        Topic::Starts => variables::check_starts,
        Topic::Aliases => variables::check_aliases,
        Topic::Units => definitions::check,
        Topic::Structure => |description, findings| {
            structure::check(description, findings);
            states::check(description, findings);
        },
        _ => return None,
    })
}
