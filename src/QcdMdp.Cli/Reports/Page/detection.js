
// A point is [place, value, step or time]. A stretch's first and last are such places.
const DATE_LENGTH = '2026-01-31'.length;
const SIGNIFICANT_DIGITS = 6;

const COLUMNS = [
  { ...itemColumn, title: 'Series' },
  { title: 'Changes', cell: item => number(item.changes.length), value: item => item.changes.length },
];

// Within a few days, the ticks give the time of day too.
function placeLabel(points) {
  const at = place => (points.find(point => point[0] >= place) ?? points.at(-1))[2];
  if (typeof points[0][2] === 'number') {
    return place => number(at(place), 2);
  }
  const days = new Set(points.map(point => point[2].slice(0, DATE_LENGTH)));
  return place => days.size > 7 ? at(place).slice(0, DATE_LENGTH) : at(place).slice(5, 16).replace('T', ' ');
}

function seriesChart({ points, stretches }) {
  return chart({
    title: 'Values',
    height: 260,
    fromZero: false,
    xLabel: placeLabel(points),
    yLabel: value => String(+value.toPrecision(SIGNIFICANT_DIGITS)),
    series: [
      { name: 'value', colour: 'c1', style: 'faint', x: points.map(point => point[0]), y: points.map(point => point[1]) },
      {
        name: 'level',
        colour: 'c0',
        style: 'bold',
        x: stretches.flatMap(stretch => [stretch.first, stretch.last, stretch.last]),
        y: stretches.flatMap(stretch => [stretch.firstLevel, stretch.lastLevel, null]),
      },
    ],
    marks: stretches.slice(1).map(stretch => ({ name: 'change', colour: 'alarm', x: stretch.first, label: stretch.change })),
  });
}

const detail = item => [
  item.points.length ? seriesChart(item) : paragraph('It has no numbers.'),
  item.changes.length ? table(['From', 'Change'], item.changes) : paragraph('No change was found.'),
];

const byChanges = data.items.toSorted((one, other) => other.changes.length - one.changes.length);
document.body.append(
  answer(data.headline),
  paragraph(`From ${data.source}.`),
  byChanges.length === 1 ? element('div', { id: 'detail' }, detail(byChanges[0])) : itemBrowser({ items: byChanges, columns: COLUMNS, detail }),
  smallPrint([
    'Each series is cut into flat or sloped stretches, each with a spread of its own. Outliers, and bursts of under five values, are passed over.',
    ...data.notes,
  ]));
