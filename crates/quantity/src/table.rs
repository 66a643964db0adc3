//! The closed table of units. Codes are those of UN/ECE Recommendation 20.
//!
//! Factors are the units' exact definitions, which Rec 20 prints rounded. It gives none for `EA`,
//! `H87` and `NAR`; here each is one. The first unit of each dimension is its base.

use crate::Dimension::{self, Area, Count, Length, Mass, Pressure, Temperature, Time, Torque, Volume};

pub struct Definition {
    pub dimension: Dimension,
    pub code: &'static str,
    pub name: &'static str,
    /// The size in the dimension's base unit: a decimal, or a ratio of two.
    pub factor: &'static str,
    /// How far the scale's zero lies above absolute zero, in this unit.
    pub offset: &'static str,
    /// Other accepted spellings, separated by spaces.
    pub aliases: &'static str,
}

impl Definition {
    pub fn spellings(&self) -> impl Iterator<Item = &'static str> + use<> {
        std::iter::once(self.code).chain(self.aliases.split_whitespace())
    }
}

type Text = &'static str;

const fn unit(dimension: Dimension, code: Text, name: Text, factor: Text, aliases: Text) -> Definition {
    Definition { dimension, code, name, factor, offset: "0", aliases }
}

#[rustfmt::skip]
pub static UNITS: &[Definition] = &[
    unit(Count, "C62", "one", "1", ""),
    unit(Count, "EA", "each", "1", "ea"),
    unit(Count, "H87", "piece", "1", "pc pcs"),
    unit(Count, "NAR", "number of articles", "1", ""),
    unit(Count, "PR", "pair", "2", "pair"),
    unit(Count, "DZN", "dozen", "12", "doz"),
    unit(Count, "CEN", "hundred", "100", ""),
    unit(Count, "GRO", "gross", "144", ""),
    unit(Count, "MIL", "thousand", "1000", ""),
    unit(Mass, "KGM", "kilogram", "1", "kg"),
    unit(Mass, "MC", "microgram", "0.000000001", "µg μg ug"),
    unit(Mass, "MGM", "milligram", "0.000001", "mg"),
    unit(Mass, "GRM", "gram", "0.001", "g"),
    unit(Mass, "TNE", "tonne", "1000", "t"),
    unit(Mass, "ONZ", "ounce", "0.028349523125", "oz"),
    unit(Mass, "LBR", "pound", "0.45359237", "lb"),
    unit(Mass, "STN", "short ton", "907.18474", ""),
    unit(Mass, "LTN", "long ton", "1016.0469088", ""),
    unit(Length, "MTR", "metre", "1", "m"),
    unit(Length, "4H", "micrometre", "0.000001", "µm μm um"),
    unit(Length, "MMT", "millimetre", "0.001", "mm"),
    unit(Length, "CMT", "centimetre", "0.01", "cm"),
    unit(Length, "DMT", "decimetre", "0.1", "dm"),
    unit(Length, "KMT", "kilometre", "1000", "km"),
    unit(Length, "INH", "inch", "0.0254", "in"),
    unit(Length, "FOT", "foot", "0.3048", "ft"),
    unit(Length, "YRD", "yard", "0.9144", "yd"),
    unit(Length, "SMI", "mile", "1609.344", "mi"),
    unit(Length, "NMI", "nautical mile", "1852", "nmi"),
    unit(Area, "MTK", "square metre", "1", "m² m2"),
    unit(Area, "MMK", "square millimetre", "0.000001", "mm² mm2"),
    unit(Area, "CMK", "square centimetre", "0.0001", "cm² cm2"),
    unit(Area, "DMK", "square decimetre", "0.01", "dm² dm2"),
    unit(Area, "H18", "hectare", "10000", "ha"),
    unit(Area, "KMK", "square kilometre", "1000000", "km² km2"),
    unit(Area, "INK", "square inch", "0.00064516", "in² in2"),
    unit(Area, "FTK", "square foot", "0.09290304", "ft² ft2"),
    unit(Area, "YDK", "square yard", "0.83612736", "yd² yd2"),
    unit(Volume, "MTQ", "cubic metre", "1", "m³ m3"),
    unit(Volume, "MMQ", "cubic millimetre", "0.000000001", "mm³ mm3"),
    unit(Volume, "CMQ", "cubic centimetre", "0.000001", "cm³ cm3"),
    unit(Volume, "DMQ", "cubic decimetre", "0.001", "dm³ dm3"),
    unit(Volume, "4G", "microlitre", "0.000000001", "µl μl ul"),
    unit(Volume, "MLT", "millilitre", "0.000001", "ml mL"),
    unit(Volume, "CLT", "centilitre", "0.00001", "cl cL"),
    unit(Volume, "DLT", "decilitre", "0.0001", "dl dL"),
    unit(Volume, "LTR", "litre", "0.001", "l L"),
    unit(Volume, "HLT", "hectolitre", "0.1", "hl hL"),
    unit(Volume, "INQ", "cubic inch", "0.000016387064", "in³ in3"),
    unit(Volume, "FTQ", "cubic foot", "0.028316846592", "ft³ ft3"),
    unit(Volume, "YDQ", "cubic yard", "0.764554857984", "yd³ yd3"),
    unit(Volume, "OZA", "US fluid ounce", "0.0000295735295625", ""),
    unit(Volume, "PTL", "US liquid pint", "0.000473176473", ""),
    unit(Volume, "QTL", "US liquid quart", "0.000946352946", ""),
    unit(Volume, "GLL", "US gallon", "0.003785411784", ""),
    unit(Volume, "BLL", "US barrel", "0.158987294928", ""),
    unit(Volume, "OZI", "UK fluid ounce", "0.0000284130625", ""),
    unit(Volume, "PTI", "UK pint", "0.00056826125", ""),
    unit(Volume, "GLI", "UK gallon", "0.00454609", ""),
    unit(Time, "SEC", "second", "1", "s"),
    unit(Time, "C26", "millisecond", "0.001", "ms"),
    unit(Time, "MIN", "minute", "60", "min"),
    unit(Time, "HUR", "hour", "3600", "h"),
    unit(Time, "DAY", "day", "86400", "d"),
    unit(Time, "WEE", "week", "604800", "wk"),
    unit(Time, "MON", "month", "2629800", "mo"),
    unit(Time, "ANN", "year", "31557600", "y"),
    unit(Pressure, "PAL", "pascal", "1", "Pa"),
    unit(Pressure, "A97", "hectopascal", "100", "hPa"),
    unit(Pressure, "KPA", "kilopascal", "1000", "kPa"),
    unit(Pressure, "MPA", "megapascal", "1000000", "MPa"),
    unit(Pressure, "MBR", "millibar", "100", "mbar"),
    unit(Pressure, "BAR", "bar", "100000", "bar"),
    unit(Pressure, "ATM", "standard atmosphere", "101325", "atm"),
    unit(Pressure, "PS", "pound-force per square inch", "4.4482216152605/0.00064516", "psi"),
    unit(Torque, "NU", "newton metre", "1", "N·m N.m Nm"),
    unit(Torque, "F88", "newton centimetre", "0.01", "N·cm N.cm Ncm"),
    unit(Torque, "DN", "decinewton metre", "0.1", "dN·m dN.m dNm"),
    unit(Torque, "B48", "kilonewton metre", "1000", "kN·m kN.m kNm"),
    unit(Torque, "F21", "pound-force inch", "0.1129848290276167", "lbf·in lbf.in"),
    unit(Torque, "M92", "pound-force foot", "1.3558179483314004", "lbf·ft lbf.ft"),
    unit(Temperature, "KEL", "kelvin", "1", "K"),
    Definition { offset: "273.15", ..unit(Temperature, "CEL", "degree Celsius", "1", "°C degC") },
    Definition { offset: "459.67", ..unit(Temperature, "FAH", "degree Fahrenheit", "5/9", "°F degF") },
    unit(Temperature, "A48", "degree Rankine", "5/9", "°R degR"),
];
