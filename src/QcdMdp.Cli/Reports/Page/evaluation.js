
const COLOURS = { optimal: 'c0', 'two-threshold': 'c2', 'single-threshold': 'c3' };
const PICTURE_HEIGHT = 250;
const BAR_SPACING = 30;
const BARS_START = 122;
const ROOM_FOR_FIGURE = 64;

const percent = share => share === null ? NO_VALUE : `${(100 * share).toFixed(2)}%`;

function costBars(policies) {
  const title = 'Expected discounted cost';
  const longest = Math.max(...policies.map(([, policy]) => Math.abs(policy.cost))) || 1;
  const bars = policies.flatMap(([name, policy], row) => {
    const width = (chartWidth() - BARS_START - ROOM_FOR_FIGURE) * Math.abs(policy.cost) / longest;
    const y = 8 + row * BAR_SPACING;
    return [
      element('text', { x: BARS_START - 8, y: y + 15, 'text-anchor': 'end' }, name),
      element('rect', { x: BARS_START, y, width, height: 20, class: `tinted ${COLOURS[name] ?? 'c1'}` }),
      element('text', { x: BARS_START + width + 6, y: y + 15 }, number(policy.cost, 1)),
    ];
  });
  const viewBox = `0 0 ${chartWidth()} ${policies.length * BAR_SPACING + 10}`;
  const picture = element('svg', { viewBox, role: 'img', 'aria-label': title }, bars);
  return element('div', { class: 'chart' }, element('h3', {}, title), picture);
}

// The axis is the statistic, or where that is a sum of ratios the logarithm of one more than it.
function policyPicture({ axis, prior, logarithmic, inventory, actions }) {
  const belief = x => {
    const odds = prior * (10 ** x - 1);
    return number(odds / (1 + odds), Math.max(2, Math.ceil(Math.log10(1 + odds))));
  };
  const statistic = logarithmic ? undefined : x => number(10 ** x - 1);
  return chart({
    title: `${inventory ? 'The order on an empty shelf' : 'The action in the first state'}, against belief`,
    height: PICTURE_HEIGHT,
    xTitle: prior ? 'probability that the change has happened' : 'statistic',
    xLabel: prior ? belief : statistic,
    series: Object.entries(actions).map(([name, y]) => ({ name, colour: COLOURS[name], x: axis, y })),
  });
}

function frontierChart(points) {
  const series = ['single-threshold', 'two-threshold'].map(name => {
    const own = points.filter(point => point.controller === name);
    const x = own.map(point => point.noChangeCost);
    const y = own.map(point => point.changeAtStepOneCost);
    return { name, colour: COLOURS[name], dots: true, x, y };
  });
  const title = 'The frontier: cost after a change at step 1';
  return chart({ title, xTitle: 'cost with no change', fromZero: false, height: PICTURE_HEIGHT, series });
}

function policyTable(policies) {
  const details = ['Probe at', 'Alarm at', 'Delay', 'False alarm', 'Simulated, 95%'].map(wideOnly);
  const rows = policies.map(([name, policy]) => [
    name,
    number(policy.cost, 2),
    percent(policy.gap),
    number(policy.probeThreshold, 2),
    number(policy.alarmThreshold, 2),
    number(policy.meanDelay, 2),
    number(policy.falseAlarmProbability, 4),
    policy.monteCarlo ? `${number(policy.monteCarlo.low)} to ${number(policy.monteCarlo.high)}` : NO_VALUE,
  ]);
  return table(['Policy', 'Cost', 'Gap', ...details], rows);
}

for (const { figures, policies } of data) {
  const rows = Object.entries(figures.policies);
  const { nominal, probe, max } = figures.information;
  document.body.append(element('section', {},
    element('h2', {}, figures.scenario),
    paragraph(`Lower bound ${number(figures.lowerBound, 2)}. Information in nats a step: nominal ${number(nominal, 4)}, `
      + `probe ${number(probe, 4)}, most possible ${number(max, 4)}.`),
    figures.notes.map(paragraph),
    policyTable(rows),
    element('div', { class: 'halves' },
      chart(rows, costBars),
      policies ? policyPicture(policies) : [],
      figures.frontier?.length ? frontierChart(figures.frontier) : [])));
}
