
const changed = data.items.filter(item => item.changes.length);
const latest = item => Math.max(0, ...item.changes.map(change => item.days?.[item.trace.step.indexOf(change.step)] ?? change.step));
document.body.append(
  element('p', {}, data.source), ...data.notes.map(note => element('p', {}, note)),
  element('div', { class: 'tiles' }, tile('items', number(data.items.length)), tile('items changed', number(changed.length)),
    tile('changes', number(data.alarms)), tile('decisions', number(data.decisions))),
  itemBrowser({
    orders: { 'Largest change first': data.items, 'Latest change first': data.items.toSorted((a, b) => latest(b) - latest(a)) },
    header: ['Item', 'Changes', 'Largest', 'Began'],
    row: item => [item.key, number(item.changes.length), item.changes[0]?.what ?? '–', item.changes.length ? stepNamer(item.trace.step, item.days)(item.changes[0].changedAt) : '–'],
    detail: item => {
      const name = stepNamer(item.trace.step, item.days), changes = item.changes.toSorted((a, b) => a.step - b.step).slice(-50);
      return [
        ...drawTrace(item.trace, item.demand, name),
        changes.length ? table(['Change', 'Began', 'Alarm'], changes.map(change => [change.what, name(change.changedAt), name(change.step)])) : element('p', {}, 'No change was found.'),
      ];
    },
  }));
