
// An item's `changes` are the controller's alarms. Its `hindsight` is rows of text from looking back, the costliest first.
const HINDSIGHT_HEADER = ['Change', 'Began', 'Periods', 'Verdict', 'Sure', 'Cost if missed'];
const MOST_ROWS = 50;

const namerOf = item => stepNamer(item.trace.step, item.days);
const latestAlarm = item =>
  Math.max(0, ...item.changes.map(change => item.days?.[item.trace.step.indexOf(change.step)] ?? change.step));

function alarmRow(item) {
  const largest = item.changes[0];
  return [item.key, number(item.changes.length), largest?.what ?? '–', largest ? namerOf(item)(largest.changedAt) : '–'];
}

function hindsightRow(item) {
  const [what, began, , verdict] = item.hindsight[0] ?? Array(HINDSIGHT_HEADER.length).fill('–');
  return [item.key, what, began, verdict];
}

function detail(item) {
  const name = namerOf(item);
  const parts = drawTrace(item.trace, item.demand, name);
  if (item.hindsight.length) {
    parts.push(element('h3', {}, 'Looking back'), table(HINDSIGHT_HEADER, item.hindsight.slice(0, MOST_ROWS)));
  }
  if (item.changes.length) {
    const alarms = item.changes.toSorted((a, b) => a.step - b.step).slice(-MOST_ROWS);
    const rows = alarms.map(alarm => [alarm.what, name(alarm.changedAt), name(alarm.step)]);
    parts.push(element('h3', {}, 'Alarms at the time'), table(['Change', 'Began', 'Alarm'], rows));
  }
  if (!item.hindsight.length && !item.changes.length) {
    parts.push(element('p', {}, 'No change was found.'));
  }
  return parts;
}

const changedItems = data.items.filter(item => item.changes.length || item.hindsight.length);
document.body.append(
  element('p', {}, data.source),
  ...data.notes.map(note => element('p', {}, note)),
  element('div', { class: 'tiles' },
    tile('items', number(data.items.length)),
    tile('items changed', number(changedItems.length)),
    tile('alarms', number(data.alarms)),
    tile('decisions', number(data.decisions))),
  itemBrowser({
    orders: {
      [data.looksBack ? 'Costliest change first' : 'Largest change first']: data.items,
      'Latest alarm first': data.items.toSorted((a, b) => latestAlarm(b) - latestAlarm(a)),
    },
    header: data.looksBack ? ['Item', 'Costliest change', 'Began', 'Verdict'] : ['Item', 'Changes', 'Largest', 'Began'],
    row: data.looksBack ? hindsightRow : alarmRow,
    detail,
  }));
