// Fills in the histogram that `figures/tally.py` leaves empty.

// Each of `additions` is a bar, how many arrangements fall in it, and how many of those in the tail.
export function tallied(spec, additions) {
  const [all, tail, ...others] = spec.data;
  const [counts, inTail] = [all.x.map(() => 0), all.x.map(() => 0)];
  for (const [bar, count, extreme] of additions) {
    counts[bar] += count;
    inTail[bar] += extreme;
  }
  // One path for all the bars of a trace is drawn much faster than one path each.
  const bars = ({ x, width, name, showlegend, marker: { color, pattern } }, heights) => {
    return {
      type: "scatter",
      mode: "lines",
      name,
      showlegend,
      x: x.flatMap((centre) => [-1, -1, 1, 1].map((side) => centre + (side * width) / 2)),
      y: heights.flatMap((height) => [0, height, height, 0]),
      line: { width: 0, simplify: false },
      fill: "tozeroy",
      fillcolor: color,
      fillpattern: pattern && { ...pattern, bgcolor: color },
    };
  };
  return { data: [bars(all, counts), bars(tail, inTail), ...others], layout: spec.layout, counts };
}
