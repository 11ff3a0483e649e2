//! Colours that colour-blind readers can tell apart.

/// Red, green and blue.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Colour(pub u8, pub u8, pub u8);

impl Colour {
    // The palette of Okabe and Ito, less its yellow, which is faint on white.
    pub const BLUE: Self = Self(0, 114, 178);
    pub const VERMILION: Self = Self(213, 94, 0);
    pub const GREEN: Self = Self(0, 158, 115);
    pub const ORANGE: Self = Self(230, 159, 0);
    pub const PURPLE: Self = Self(204, 121, 167);
    pub const SKY: Self = Self(86, 180, 233);
    // One more, for an eighth series.
    pub const BROWN: Self = Self(122, 74, 28);
    pub const BLACK: Self = Self(20, 20, 20);
    pub const GREY: Self = Self(105, 105, 105);
    pub const GUIDE: Self = Self(205, 205, 205);
    pub const FAINT: Self = Self(230, 230, 230);
    pub const WHITE: Self = Self(255, 255, 255);

    /// The colour of the series with this index.
    pub fn nth(index: usize) -> Self {
        [
            Self::BLUE,
            Self::VERMILION,
            Self::GREEN,
            Self::ORANGE,
            Self::PURPLE,
            Self::SKY,
            Self::BROWN,
            Self::BLACK,
        ][index % 8]
    }

    /// From this colour at 0 to the other at 1.
    pub fn towards(self, other: Self, share: f64) -> Self {
        let mix = |a: u8, b: u8| (f64::from(a) + (f64::from(b) - f64::from(a)) * share).round() as u8;
        Self(mix(self.0, other.0), mix(self.1, other.1), mix(self.2, other.2))
    }

    /// The viridis scale, from dark at 0 to bright at 1.
    pub fn scale(share: f64) -> Self {
        const STOPS: [Colour; 9] = [
            Colour(68, 1, 84),
            Colour(71, 45, 123),
            Colour(59, 82, 139),
            Colour(44, 114, 142),
            Colour(33, 145, 140),
            Colour(40, 174, 128),
            Colour(94, 201, 98),
            Colour(173, 220, 48),
            Colour(253, 231, 37),
        ];
        let place = share.clamp(0.0, 1.0) * 8.0;
        let below = (place as usize).min(7);
        STOPS[below].towards(STOPS[below + 1], place - below as f64)
    }
}
