
// Line charts in SVG. One is drawn at about the width that it is shown at, so its text stays legible on a phone.
const WIDEST_CHART = 720;
const PAGE_MARGINS = 32;
const CHARACTER_WIDTH = 7;
const LONGEST_LABEL = 14;
const PIXELS_PER_X_TICK = 110;
const Y_TICKS = 4;

const chartWidth = () => Math.min(WIDEST_CHART, document.documentElement.clientWidth - PAGE_MARGINS);

// About count round numbers between two ends.
function roundTicks([low, high], count, mustBeWhole) {
  const rough = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const gap = Math.max(mustBeWhole ? 1 : 0, power * [1, 2, 5, 10].find(size => size * power >= rough));
  const first = Math.ceil(low / gap);
  const last = Math.floor(high / gap + 1e-9);
  return Array.from({ length: last - first + 1 }, (_, index) => (first + index) * gap);
}

function extent(values) {
  const low = values.reduce((least, value) => Math.min(least, value), Infinity);
  const high = values.reduce((most, value) => Math.max(most, value), -Infinity);
  if (low < high) {
    return [low, high];
  }
  return Number.isFinite(low) ? [low, low + 1] : [0, 1];
}

const scaleOf = ([low, high], from, to) => value => +(from + (value - low) / (high - low) * (to - from)).toFixed(1);

// A null leaves a gap. The h0 draws a point that has gaps on both sides.
function pathOf(line, toX, toY) {
  const startsAt = index => index === 0 || line.y[index - 1] === null;
  const step = (y, index) => y === null ? '' : `${startsAt(index) ? 'M' : 'L'}${toX(line.x[index])} ${toY(y)}h0`;
  return line.y.map(step).join('');
}

function legendOf({ series, rules, marks, bands }) {
  const entries = new Map([
    ...series.map(line => [`━ ${line.name}`, line.colour]),
    ...rules.map(rule => [`╌ ${rule.name}`, rule.colour]),
    ...marks.map(mark => [`${mark.dashed ? '┆' : '┃'} ${mark.name}`, mark.colour]),
    ...bands.filter(band => band.x.length).map(band => [`▇ ${band.name}`, band.colour]),
  ]);
  const spans = [...entries].flatMap(([name, colour]) => [element('span', { class: colour }, name), ' ']);
  return element('div', { class: 'legend' }, spans);
}

// series: {name, colour, x, y, dots, style}. rules: {name, colour, y}. marks: {name, colour, x, dashed, label}.
// bands: {name, colour, x}, where x lists the steps to shade.
function drawChart({
  title, series, rules = [], marks = [], bands = [], xTitle = '', fromZero = true, height = 190,
  xLabel = x => number(x, 2), yLabel = y => number(y, 2), xTicks,
}) {
  const xs = series.flatMap(line => line.x);
  const ys = [...series.flatMap(line => line.y), ...rules.map(rule => rule.y), fromZero ? 0 : null]
    .filter(y => y !== null);
  const [xRange, yRange] = [extent(xs), extent(ys)];
  const yTicks = roundTicks(yRange, Y_TICKS, ys.every(Number.isInteger));
  const yText = y => yLabel(y).slice(0, LONGEST_LABEL);

  const width = chartWidth();
  const left = 10 + CHARACTER_WIDTH * Math.max(2, ...yTicks.map(y => yText(y).length));
  const right = width - 8;
  const top = marks.some(mark => mark.label) ? 22 : 8;
  const bottom = height - (xTitle ? 40 : 24);
  const [toX, toY] = [scaleOf(xRange, left, right), scaleOf(yRange, bottom, top)];

  const tickCount = Math.max(2, Math.floor((right - left) / PIXELS_PER_X_TICK));
  const ticksAcross = xTicks?.(tickCount) ?? roundTicks(xRange, tickCount + 2, xs.every(Number.isInteger));
  const across = (y, style) => element('line', { x1: left, x2: right, y1: toY(y), y2: toY(y), class: style });
  const halfWidthOf = text => text.length * CHARACTER_WIDTH / 2;
  const centred = (text, x, y, style = '') => {
    const inside = Math.min(Math.max(x, halfWidthOf(text)), width - halfWidthOf(text));
    return element('text', { x: inside, y, 'text-anchor': 'middle', class: style }, text);
  };
  const shade = (band, x) => {
    const [from, to] = [Math.max(left, toX(x - 0.5)), Math.min(right, toX(x + 0.5))];
    const box = { x: from, y: top, width: Math.max(1, to - from), height: bottom - top };
    return element('rect', { ...box, class: `band ${band.colour}` });
  };

  // Marks come in order of importance, and a label that would overlap an earlier one is left out.
  const shownMarks = marks.filter(mark => mark.x >= xRange[0]);
  const labelled = [];
  for (const mark of shownMarks.filter(mark => mark.label)) {
    const isClear = other => Math.abs(toX(other.x) - toX(mark.x)) > 1.5 * (halfWidthOf(other.label) + halfWidthOf(mark.label));
    if (labelled.every(isClear)) {
      labelled.push(mark);
    }
  }

  const parts = [
    ...yTicks.map(y => across(y, 'grid')),
    ...yTicks.map(y => element('text', { x: left - 6, y: toY(y) + 4, 'text-anchor': 'end' }, yText(y))),
    ...ticksAcross.map(x => centred(xLabel(x), toX(x), bottom + 17)),
    centred(xTitle, (left + right) / 2, height - 4),
    ...bands.flatMap(band => band.x.map(x => shade(band, x))),
    ...rules.map(rule => across(rule.y, `rule ${rule.colour}`)),
    ...series.map(line => element('path', { d: pathOf(line, toX, toY), class: `series ${line.colour} ${line.style ?? ''}` })),
    ...series.filter(line => line.dots).flatMap(line =>
      line.x.map((x, index) => element('circle', { cx: toX(x), cy: toY(line.y[index]), r: 3, class: line.colour }))),
    ...shownMarks.map(mark => element('line', {
      x1: toX(mark.x), x2: toX(mark.x), y1: top, y2: bottom, class: `${mark.dashed ? 'rule' : 'mark'} ${mark.colour}`,
    })),
    ...labelled.map(mark => centred(mark.label, toX(mark.x), top - 7, `tinted ${mark.colour}`)),
  ];
  return element('div', { class: 'chart' },
    element('h3', {}, title),
    legendOf({ series, rules, marks: shownMarks, bands }),
    element('svg', { viewBox: `0 0 ${width} ${height}`, role: 'img', 'aria-label': title }, parts));
}

// Each chart keeps what it was drawn from, and is drawn again when the page changes its width.
function chart(contents, draw = drawChart) {
  return Object.assign(draw(contents), { contents, draw, drawnWidth: chartWidth() });
}

addEventListener('resize', () => {
  const stale = [...document.querySelectorAll('.chart')].filter(old => old.contents && old.drawnWidth !== chartWidth());
  stale.forEach(old => old.replaceWith(chart(old.contents, old.draw)));
});
