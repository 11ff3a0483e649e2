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

    /// The lines along an axis of a set that holds, with each point, all points below it. They go
    /// by length, so that those that share a vector are alike.
    pub fn lines(&self, axis: usize) -> Lines {
        let mut lines = Lines { members: Vec::with_capacity(self.len()), lengths: Vec::new() };
        if self.is_box {
            let (length, step) = (self.lengths[axis], self.lengths[axis + 1..].iter().product::<usize>());
            for start in (0..self.len()).step_by(length * step).flat_map(|slab| slab..slab + step) {
                lines.members.extend((0..length).map(|k| (start + k * step) as u32));
                lines.lengths.push(length as u32);
            }
            return lines;
        }
        let (below, mut is_end) = (self.predecessors(axis), vec![true; self.len()]);
        below.iter().flatten().for_each(|&index| is_end[index as usize] = false);
        let mut ends = vec![Vec::new(); self.lengths[axis]];
        for index in (0..self.len()).filter(|&index| is_end[index]) {
            ends[self.get(index)[axis] as usize].push(index as u32);
        }
        for (length, ends) in (1..).zip(ends) {
            for end in ends {
                let start = lines.members.len();
                lines.members.extend(std::iter::successors(Some(end), |&at| below[at as usize]));
                lines.members[start..].reverse();
                lines.lengths.push(length);
            }
        }
        lines
    }

    /// For each point, the one a step back along an axis. A step keeps the order, so one merge finds all.
    fn predecessors(&self, axis: usize) -> Vec<Option<u32>> {
        let (last, mut before) = (self.lengths.len() - 1, 0);
        let find = |index: usize| {
            let point = self.get(index);
            let is_below =
                |other: &[u32]| (0..=last).rev().all(|a| other[a] + u32::from(a == axis) == point[a]);
            match (point[axis], point[last]) {
                (0, _) => return None,
                _ if axis == last => before = index - 1,
                // Within a run along the last axis, the points below follow each other too.
                (_, 1..) => before += 1,
                _ => before += (before..index).take_while(|&other| !is_below(self.get(other))).count(),
            }
            Some(before as u32)
        };
        (0..self.len()).map(find).collect()
    }
}
