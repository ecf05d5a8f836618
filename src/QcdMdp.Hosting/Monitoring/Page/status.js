'use strict';

const part = id => document.getElementById(id);
let key = '', alarmsShown = null;

function show(status) {
  part('health').textContent = status.problems.length ? `Not ready. ${status.problems.join(' ')}` : 'Ready';
  part('health').className = status.problems.length ? 'bad' : 'good';
  part('tiles').replaceChildren(
    ...Object.entries(status.keys).map(([mode, count]) => tile(`keys ${mode}`, number(count))),
    tile('decisions', number(status.steps)), tile('alarms', number(status.alarms)), tile('rejected', number(status.rejects)), tile('waiting', number(status.lag)));

  // Redrawn only when it changes, so that a click is never lost.
  if (alarmsShown !== JSON.stringify(status.recentAlarms)) {
    alarmsShown = JSON.stringify(status.recentAlarms);
    const rows = status.recentAlarms.map(alarm => [alarm.key, number(alarm.step), number(alarm.changedAt),
      alarm.levelAfter === null ? alarm.regime : `${number(alarm.levelBefore, 1)} → ${number(alarm.levelAfter, 1)}`]);
    part('alarms').replaceChildren(rows.length ? table(['Key', 'Step', 'Began', 'Now'], rows, index => choose(rows[index][0])) : element('p', {}, 'None yet.'));
  }

  key ||= status.key ?? '';
  part('shown').textContent = status.key ?? 'No key yet';
  part('trace').replaceChildren(...(status.trace.step.length ? drawTrace(status.trace) : [element('p', {}, 'The chart starts with the next decision for this key.')]));
}

async function refresh() {
  try {
    const asked = key, status = await (await fetch(`status?key=${encodeURIComponent(key)}`)).json();
    if (asked === key) show(status);
  } catch {
    part('health').textContent = 'The worker does not answer.';
    part('health').className = 'bad';
  }
}

function choose(chosen) {
  key = chosen;
  refresh();
}

part('choose').onsubmit = event => {
  event.preventDefault();
  choose(part('key').value);
};

(async () => {
  for (;;) {
    await refresh();
    await new Promise(wake => setTimeout(wake, 1000));
  }
})();
