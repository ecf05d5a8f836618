
// One key's decisions: what it held and ordered, and the statistic against its thresholds.
const TRACE_HEIGHT = 150;

// A threshold this large stands for none.
const NO_THRESHOLD = 1e100;

// The statistic is cut off this far above the alarm threshold, so that the threshold stays in view.
const HEADROOM = 1.3;

// axis is a chart's xLabel and xTicks. names has the states and actions of a general MDP.
function drawTrace(trace, axis = {}, names = {}) {
  const shared = {
    ...axis,
    height: TRACE_HEIGHT,
    bands: [{ name: 'probing', colour: 'probe', x: trace.probes }],
    marks: trace.alarms.flatMap(([step, start]) => [
      { name: 'alarm', colour: 'alarm', x: step },
      { name: 'estimated start', colour: 'c3', x: start, dashed: true },
    ]),
  };
  return [...movesCharts(trace, shared, names), evidenceChart(trace, shared)];
}

function movesCharts(trace, shared, names) {
  const states = { name: trace.inventory ? 'closing stock' : 'state', colour: 'c1', x: trace.step, y: trace.state };
  const actions = { name: trace.inventory ? 'order' : 'action', colour: 'c2', x: trace.step, y: trace.action };
  if (!names.states) {
    return [chart({ ...shared, title: trace.inventory ? 'Stock and orders' : 'State and action', series: [states, actions] })];
  }
  return [
    chart({ ...shared, title: 'State', series: [states], yLabel: index => names.states[index] ?? '' }),
    chart({ ...shared, title: 'Action', series: [actions], yLabel: index => names.actions[index] ?? '' }),
  ];
}

function evidenceChart(trace, shared) {
  // A sum of likelihood ratios grows exponentially, so it is drawn by its logarithm.
  const scale = value => trace.ratios ? Math.log10(1 + Math.max(value, 0)) : Math.max(value, -trace.alarmThreshold);
  const powerOfTen = y => y === 0 ? '0' : (10 ** y).toExponential(0).replace('+', '');
  const ceiling = HEADROOM * scale(trace.alarmThreshold);
  const thresholds = [
    { name: 'probe threshold', colour: 'probe', y: trace.probeThreshold ?? NO_THRESHOLD },
    { name: 'alarm threshold', colour: 'alarm', y: trace.alarmThreshold },
  ];
  const statistic = trace.statistic.map(value => Math.min(scale(value), ceiling));
  return chart({
    ...shared,
    title: 'Evidence of a change',
    rules: thresholds.filter(rule => Math.abs(rule.y) < NO_THRESHOLD).map(rule => ({ ...rule, y: scale(rule.y) })),
    yLabel: trace.ratios ? powerOfTen : undefined,
    series: [{ name: 'statistic', colour: 'c0', x: trace.step, y: statistic }],
  });
}
