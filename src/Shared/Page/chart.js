// Elements and SVG charts for the status page and the reports. Text only ever enters the page as a text node.
'use strict';

function element(tag, attributes = {}, ...children) {
  const drawn = ['svg', 'path', 'line', 'rect', 'text', 'circle', 'title'].includes(tag);
  const node = drawn ? document.createElementNS('http://www.w3.org/2000/svg', tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children.flat());
  return node;
}

function number(value, digits = 0) {
  if (value === null || value === undefined) return '–';
  const extreme = Math.abs(value) >= 1e12 || (value !== 0 && digits > 2 && Math.abs(value) < 10 ** -digits);
  return extreme ? value.toExponential(1) : value.toLocaleString('en-US', { maximumFractionDigits: digits });
}

const tile = (label, value) => element('div', { class: 'tile' }, element('b', {}, value), label);

// choose, if given, is called with the index of a row that is clicked or entered.
function table(header, rows, choose) {
  const body = rows.map((cells, index) => {
    const row = element('tr', choose ? { tabindex: 0 } : {}, cells.map(cell => element('td', {}, cell)));
    if (!choose) return row;
    row.onclick = () => {
      for (const other of body) other.setAttribute('aria-selected', other === row);
      choose(index);
    };
    row.onkeydown = event => { if (event.key === 'Enter') row.click(); };
    return row;
  });
  return element('table', {}, element('thead', {}, element('tr', {}, header.map(name => element('th', {}, name)))), element('tbody', {}, body));
}

function roundTicks(low, high, whole) {
  const rough = (high - low) / 5, power = 10 ** Math.floor(Math.log10(rough));
  const gap = Math.max(whole ? 1 : 0, power * [1, 2, 5, 10].find(size => size * power >= rough));
  const first = Math.ceil(low / gap);
  return Array.from({ length: Math.floor(high / gap + 1e-9) - first + 1 }, (_, i) => (first + i) * gap);
}

function extent(values) {
  const low = values.reduce((a, b) => Math.min(a, b), Infinity), high = values.reduce((a, b) => Math.max(a, b), -Infinity);
  return low < high ? [low, high] : Number.isFinite(low) ? [low, low + 1] : [0, 1];
}

// series: {name, colour, x, y, dots}. rules: {name, colour, y}. marks: {name, colour, x, dashed}. bands: the x of each shaded step.
function chart({ title, series, rules = [], marks = [], bands = [], xLabel = x => number(x, 2), yLabel = y => number(y, 2), xTitle = '', fromZero = true, height = 190 }) {
  const width = 720, left = 62, right = 34, top = 8, bottom = xTitle ? 40 : 24;
  const xs = series.flatMap(s => s.x), ys = series.flatMap(s => s.y).filter(y => y !== null).concat(rules.map(rule => rule.y), fromZero ? [0] : []);
  const [x0, x1] = extent(xs), [y0, y1] = extent(ys);
  const px = x => +(left + (x - x0) / (x1 - x0) * (width - left - right)).toFixed(1);
  const py = y => +(height - bottom - (y - y0) / (y1 - y0) * (height - top - bottom)).toFixed(1);
  const across = (y, style) => element('line', { x1: left, x2: width - right, y1: py(y), y2: py(y), class: style });
  const path = s => s.y.map((y, i) => y === null ? '' : `${i === 0 || s.y[i - 1] === null ? 'M' : 'L'}${px(s.x[i])} ${py(y)}h0`).join('');
  const parts = [
    ...roundTicks(y0, y1, ys.every(Number.isInteger)).flatMap(y => [across(y, 'grid'), element('text', { x: left - 6, y: py(y) + 4, 'text-anchor': 'end' }, yLabel(y))]),
    ...roundTicks(x0, x1, xs.every(Number.isInteger)).map(x => element('text', { x: px(x), y: height - bottom + 17, 'text-anchor': 'middle' }, xLabel(x))),
    element('text', { x: (left + width) / 2, y: height - 4, 'text-anchor': 'middle' }, xTitle),
    ...bands.map(x => element('rect', { class: 'band', x: px(x), y: top, width: Math.max(1, Math.min(px(x + 1), width - right) - px(x)), height: height - top - bottom })),
    ...rules.map(rule => across(rule.y, `rule ${rule.colour}`)),
    ...marks.filter(mark => mark.x >= x0).map(mark => element('line', { x1: px(mark.x), x2: px(mark.x), y1: top, y2: height - bottom, class: `${mark.dashed ? 'rule' : 'mark'} ${mark.colour}` })),
    ...series.map(s => element('path', { d: path(s), class: `series ${s.colour}` })),
    ...series.filter(s => s.dots).flatMap(s => s.x.map((x, i) => element('circle', { cx: px(x), cy: py(s.y[i]), r: 3, class: s.colour }))),
  ];
  const keys = new Map([
    ...series.map(s => [`━ ${s.name}`, s.colour]), ...rules.map(rule => [`╌ ${rule.name}`, rule.colour]),
    ...marks.map(mark => [`${mark.dashed ? '┆' : '┃'} ${mark.name}`, mark.colour]), ...(bands.length ? [['▇ probing', 'probe']] : []),
  ]);
  return element('div', { class: 'chart' }, element('h3', {}, title),
    element('div', { class: 'legend' }, [...keys].flatMap(([name, colour]) => [element('span', { class: colour }, name), ' '])),
    element('svg', { viewBox: `0 0 ${width} ${height}`, role: 'img', 'aria-label': title }, parts));
}

// One key's decisions: what it held and ordered, and the statistic against its thresholds. demand is optional.
function drawTrace(trace, demand, xLabel) {
  const x = trace.step, common = {
    xLabel, bands: trace.probes,
    marks: trace.alarms.flatMap(([step, start]) => [{ name: 'alarm', colour: 'alarm', x: step }, { name: 'estimated start', colour: 'c3', x: start, dashed: true }]),
  };
  const scale = value => trace.ratios ? Math.log10(1 + Math.max(value, 0)) : Math.max(value, -trace.alarmThreshold);
  const ceiling = 1.3 * scale(trace.alarmThreshold);
  const rules = [{ name: 'probe threshold', colour: 'probe', y: trace.probeThreshold }, { name: 'alarm threshold', colour: 'alarm', y: trace.alarmThreshold }]
    .filter(rule => rule.y !== null && rule.y !== undefined && Math.abs(rule.y) < 1e100).map(rule => ({ ...rule, y: scale(rule.y) }));
  return [
    ...(demand ? [chart({ ...common, title: 'Demand', height: 150, series: [{ name: 'units', colour: 'c0', x, y: demand }] })] : []),
    chart({
      ...common, title: trace.inventory ? 'Stock and orders' : 'State and action', height: 150,
      series: [{ name: trace.inventory ? 'closing stock' : 'state', colour: 'c1', x, y: trace.state }, { name: trace.inventory ? 'order' : 'action', colour: 'c2', x, y: trace.action }],
    }),
    chart({
      ...common, title: 'Evidence of a change', height: 150, rules, yLabel: trace.ratios ? y => y === 0 ? '0' : (10 ** y).toExponential(0).replace('+', '') : undefined,
      series: [{ name: 'statistic', colour: 'c0', x, y: trace.statistic.map(value => Math.min(scale(value), ceiling)) }],
    }),
  ];
}
