//! Lists of grid points by their integer coordinates, which also index monomials.

/// Distinct points in lexicographic order, so the last axis runs fastest.
#[derive(Clone, Debug)]
pub(crate) struct Points {
    /// One more than the greatest coordinate of each axis.
    pub lengths: Vec<usize>,
    coordinates: Vec<u32>,
    /// For each point, the first axis in which it differs from the one before.
    pub breaks: Vec<u32>,
    /// Whether these are all the points of the box.
    pub is_box: bool,
}

/// The points that differ in one axis only, as runs of indices by ascending coordinate.
pub(crate) struct Lines {
    pub members: Vec<u32>,
    pub lengths: Vec<u32>,
}

impl Lines {
    pub fn iter(&self) -> impl Iterator<Item = &[u32]> {
        self.lengths.iter().scan(&self.members[..], |rest, &length| rest.split_off(..length as usize))
    }
}

impl Points {
    pub fn in_box(lengths: &[usize]) -> Self {
        Self::within(lengths, &[])
    }

    /// The points of a box whose coordinates, summed over each set of axes, do not pass its cap.
    pub fn within(lengths: &[usize], caps: &[(Vec<usize>, u64)]) -> Self {
        let mut caps_of_axis = vec![Vec::new(); lengths.len()];
        for (index, (axes, _)) in caps.iter().enumerate() {
            axes.iter().for_each(|&axis| caps_of_axis[axis].push(index));
        }
        let mut room: Vec<u64> = caps.iter().map(|cap| cap.1).collect();
        let mut points = Self {
            lengths: lengths.to_vec(),
            coordinates: Vec::new(),
            breaks: Vec::new(),
            is_box: caps.is_empty(),
        };
        if points.is_box {
            let count: usize = lengths.iter().product();
            points.coordinates.reserve(count * lengths.len());
            points.breaks.reserve(count);
        }
        let Some(last) = lengths.len().checked_sub(1) else {
            return Self { breaks: vec![0], ..points };
        };
        let mut point = vec![0u32; lengths.len()];
        let mut stepped = (!lengths.contains(&0)).then_some(0);
        while let Some(axis) = stepped {
            // A whole run along the last axis, then a step of the others.
            let run =
                caps_of_axis[last].iter().fold(lengths[last], |run, &cap| run.min(room[cap] as usize + 1));
            let start = points.coordinates.len();
            points.coordinates.resize(start + run * point.len(), 0);
            for (offset, &coordinate) in point[..last].iter().enumerate() {
                points.coordinates[start + offset..]
                    .iter_mut()
                    .step_by(point.len())
                    .for_each(|slot| *slot = coordinate);
            }
            (0..)
                .zip(points.coordinates[start + last..].iter_mut().step_by(point.len()))
                .for_each(|(k, slot)| *slot = k);
            points.breaks.push(axis as u32);
            points.breaks.extend(std::iter::repeat_n(last as u32, run - 1));
            stepped = (0..last).rev().find(|&axis| {
                let caps = &caps_of_axis[axis];
                let fits =
                    (point[axis] as usize) + 1 < lengths[axis] && caps.iter().all(|&cap| room[cap] > 0);
                caps.iter().for_each(|&cap| {
                    room[cap] = if fits { room[cap] - 1 } else { room[cap] + u64::from(point[axis]) }
                });
                point[axis] = if fits { point[axis] + 1 } else { 0 };
                fits
            });
        }
        points
    }

    /// Point k takes node k of every axis.
    pub fn diagonal(axes: usize, count: usize) -> Self {
        let coordinates = (0..count as u32).flat_map(|k| std::iter::repeat_n(k, axes)).collect();
        Self { lengths: vec![count; axes], coordinates, breaks: vec![0; count], is_box: false }
    }

    /// The same points with one more axis, which has one node.
    pub fn with_fixed_axis(&self) -> Self {
        let coordinates =
            (0..self.len()).flat_map(|index| self.get(index).iter().copied().chain([0])).collect();
        Self {
            lengths: [&self.lengths[..], &[1]].concat(),
            coordinates,
            breaks: self.breaks.clone(),
            is_box: self.is_box,
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.breaks.len()
    }

    #[inline]
    pub fn get(&self, index: usize) -> &[u32] {
        &self.coordinates[index * self.lengths.len()..][..self.lengths.len()]
    }

    /// The lines along an axis of a set that holds, with each point, all points below it.
    pub fn lines(&self, axis: usize) -> Lines {
        let mut lines = Lines { members: Vec::with_capacity(self.len()), lengths: Vec::new() };
        let successors = (!self.is_box).then(|| self.successors(axis));
        let step: usize = if self.is_box { self.lengths[axis + 1..].iter().product() } else { 0 };
        for start in (0..self.len()).filter(|&index| self.get(index)[axis] == 0) {
            let before = lines.members.len();
            match &successors {
                Some(next) => {
                    lines.members.extend(std::iter::successors(Some(start as u32), |&at| next[at as usize]))
                }
                None => lines.members.extend((0..self.lengths[axis]).map(|k| (start + k * step) as u32)),
            }
            lines.lengths.push((lines.members.len() - before) as u32);
        }
        lines
    }

    /// For each point, the one a step further along an axis. A step keeps the order, so one merge finds all.
    fn successors(&self, axis: usize) -> Vec<Option<u32>> {
        let mut next = vec![None; self.len()];
        let mut before = 0;
        for index in (0..self.len()).filter(|&index| self.get(index)[axis] > 0) {
            let point = self.get(index);
            let is_below =
                |other: &[u32]| (0..point.len()).rev().all(|a| other[a] + u32::from(a == axis) == point[a]);
            while !is_below(self.get(before)) {
                before += 1;
            }
            next[before] = Some(index as u32);
        }
        next
    }
}
