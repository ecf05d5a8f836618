
// An item's alarms are what the controller said at the time, the largest first. Its chart has the changes that
// looking back found, the costliest first.
const firmness = change => -Object.keys(VERDICTS).indexOf(change.verdict);
const mainChange = item => item.chart.changes.find(change => change.verdict === 'lasting') ?? item.chart.changes[0];
const textColumn = (title, textOf, wide) =>
  ({ title, wide, cell: item => textOf(item) ?? NO_VALUE, value: item => textOf(item) ?? '' });

function startColumn(stepOf) {
  const has = item => stepOf(item) !== undefined;
  return {
    title: 'Began',
    cell: item => has(item) ? nameOfStep(item.chart, stepOf(item)) : NO_VALUE,
    value: item => has(item) ? dayOfStep(item.chart, stepOf(item)) ?? stepOf(item) : -Infinity,
  };
}

const HINDSIGHT_COLUMNS = [
  itemColumn,
  { ...textColumn('Change', item => mainChange(item) && changeText(item.chart, mainChange(item))), value: item => mainChange(item)?.cost ?? -1 },
  startColumn(item => mainChange(item)?.step),
  {
    ...textColumn('Verdict', item => mainChange(item)?.verdict, true),
    value: item => mainChange(item) ? firmness(mainChange(item)) : -Object.keys(VERDICTS).length,
  },
];

const ALARM_COLUMNS = [
  itemColumn,
  { title: 'Alarms', wide: true, cell: item => number(item.alarms.length), value: item => item.alarms.length },
  textColumn('Change', item => item.alarms[0]?.what),
  startColumn(item => item.alarms[0]?.changedAt),
];

function alarmsTable({ alarms, chart: story }) {
  const latest = alarms.toSorted((one, other) => one.step - other.step).slice(-MOST_CHANGES_LISTED);
  const rows = latest.map(alarm => [alarm.what, nameOfStep(story, alarm.changedAt), nameOfStep(story, alarm.step)]);
  return rows.length ? [element('h3', {}, 'Alarms at the time'), table(['Change', 'Began', 'Alarm'], rows)] : [];
}

const hasChanged = item => item.alarms.length > 0 || item.chart.changes.length > 0;

function detail(item) {
  const moreMarks = item.trace.alarms.map(([step]) => ({ name: 'alarm', colour: 'alarm', x: step }));
  return [
    ...(item.chart.sales.length ? [salesChart(item.chart, { moreMarks })] : []),
    ...changesTable(item.chart),
    ...alarmsTable(item),
    ...(hasChanged(item) ? [] : [paragraph('No change was found.')]),
    ...drawTrace(item.trace, timeAxis(item.chart), data.names),
  ];
}

function headline(standing) {
  const ofAll = `of ${counted(data.items.length, 'item')}`;
  if (!data.looksBack) {
    return `${number(data.items.filter(hasChanged).length)} ${ofAll} raised an alarm.`;
  }
  const moved = new Set(standing.map(({ item }) => item)).size;
  return `${number(moved)} ${ofAll} ${moved === 1 ? 'has' : 'have'} moved to a new level, and stayed there.`;
}

const standing = standingChanges(data.items);
document.body.append(
  answer(headline(standing)),
  changeList(standing),
  paragraph(`From ${data.source}: ${counted(data.decisions, 'decision')} and ${counted(data.alarms, 'alarm')}.`),
  itemBrowser({ items: data.items, columns: data.looksBack ? HINDSIGHT_COLUMNS : ALARM_COLUMNS, detail }),
  smallPrint(data.notes));
