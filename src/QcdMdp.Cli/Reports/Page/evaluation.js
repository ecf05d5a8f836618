
const colours = { optimal: 'c0', 'two-threshold': 'c2', 'single-threshold': 'c3' };
const percent = share => share === null ? '–' : `${(100 * share).toFixed(2)}%`;

function costBars(policies) {
  const longest = Math.max(...policies.map(([, policy]) => Math.abs(policy.cost))) || 1;
  return element('div', { class: 'chart' }, element('h3', {}, 'Expected discounted cost'),
    element('svg', { viewBox: `0 0 720 ${policies.length * 30 + 10}`, role: 'img', 'aria-label': 'Expected discounted cost' }, policies.flatMap(([name, policy], row) => {
      const width = 500 * Math.abs(policy.cost) / longest, y = 8 + row * 30;
      return [element('text', { x: 120, y: y + 15, 'text-anchor': 'end' }, name), element('rect', { x: 128, y, width, height: 20, class: `tinted ${colours[name] ?? 'c1'}` }),
        element('text', { x: 134 + width, y: y + 15 }, number(policy.cost, 1))];
    })));
}

function policyPicture({ axis, prior, logarithmic, inventory, actions }) {
  const belief = x => {
    const odds = prior * (10 ** x - 1);
    return number(odds / (1 + odds), Math.max(2, Math.ceil(Math.log10(1 + odds))));
  };
  return chart({
    title: inventory ? 'The order on an empty shelf, against belief' : 'The action in the first state, against belief', height: 250,
    xTitle: prior ? 'probability that the change has happened' : 'statistic', xLabel: prior ? belief : logarithmic ? undefined : x => number(10 ** x - 1),
    series: Object.entries(actions).map(([name, y]) => ({ name, colour: colours[name], x: axis, y })),
  });
}

const frontierChart = points => chart({
  title: 'The frontier: cost after a change at step 1', xTitle: 'cost with no change', fromZero: false, height: 250,
  series: ['single-threshold', 'two-threshold'].map(name => {
    const own = points.filter(point => point.controller === name);
    return { name, colour: colours[name], dots: true, x: own.map(point => point.noChangeCost), y: own.map(point => point.changeAtStepOneCost) };
  }),
});

for (const { figures, policies } of data) {
  const rows = Object.entries(figures.policies), { nominal, probe, max } = figures.information;
  document.body.append(element('section', {},
    element('h2', {}, figures.scenario),
    element('p', {}, `Lower bound ${number(figures.lowerBound, 2)}. Information in nats a step: nominal ${number(nominal, 4)}, probe ${number(probe, 4)}, most possible ${number(max, 4)}.`),
    figures.notes.map(note => element('p', {}, note)),
    table(['Policy', 'Cost', 'Gap', 'Probe at', 'Alarm at', 'Delay', 'False alarm', 'Simulated, 95%'], rows.map(([name, p]) => [
      name, number(p.cost, 2), percent(p.gap), number(p.probeThreshold, 2), number(p.alarmThreshold, 2), number(p.meanDelay, 2), number(p.falseAlarmProbability, 4),
      p.monteCarlo ? `${number(p.monteCarlo.low)} to ${number(p.monteCarlo.high)}` : '–'])),
    element('div', { class: 'halves' }, costBars(rows), policies ? policyPicture(policies) : [], figures.frontier?.length ? frontierChart(figures.frontier) : [])));
}
