//! A thyristor bridge with a smooth DC current, as in a DC drive or an electrolyser.

use crate::site::{Circuit, Key, Kind, Thyristors, key};

pub static KIND: Kind = Kind {
    name: "thyristor",
    circuit: Circuit::Thyristors(Thyristors {
        dc_current: 0.0,
        firing_angle_deg: 0.0,
        line_inductance: 0.0,
    }),
    is_sensed: true,
    keys: &[
        Key::new("dc_current", "A", (1e-3, 1e7)),
        Key::new("firing_angle_deg", "deg", (0.0, 160.0)),
        Key::new("line_inductance", "H", (0.0, 1.0)),
        key::SENSED,
        key::CONNECTED,
    ],
    ratings: &[],
    rate: |_, _, _| {},
};
