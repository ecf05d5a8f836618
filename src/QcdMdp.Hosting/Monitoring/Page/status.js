// The status page. It asks the worker once a second, and says so when no answer comes.
'use strict';

const MILLISECONDS_BETWEEN_LOOKS = 1000;
// A frozen worker accepts the connection and never answers.
const MILLISECONDS_FOR_ANSWER = 3000;
// A search may read the whole store, so it is repeated only this often, and has longer.
const LOOKS_BETWEEN_SEARCHES = 10;
const MILLISECONDS_FOR_SEARCH = 60000;

const part = id => document.getElementById(id);
const clockTime = time => new Date(time).toLocaleString();
const lastDrawn = new Map();
let shownKey = '';
let lastAnswer = null;
let search = null;

async function ask(route, query, signal) {
  const answer = await fetch(`${route}?${new URLSearchParams(query)}`, { signal });
  return answer.json();
}

// A part is drawn again only when its data has changed, so that a click is never lost.
function draw(id, data, partsOf) {
  if (lastDrawn.get(id) !== JSON.stringify(data)) {
    lastDrawn.set(id, JSON.stringify(data));
    part(id).replaceChildren(...partsOf(data));
  }
}

function showHealth(text, isGood) {
  part('health').textContent = text;
  part('health').className = isGood ? 'good' : 'bad';
}

function timesOf(status) {
  const clock = status.eventClock;
  const minutes = Math.abs(clock?.secondsBehind) / 60;
  const distance = minutes < 120 ? counted(Math.round(minutes), 'minute')
    : minutes < 2880 ? counted(Math.round(minutes / 60), 'hour') : counted(Math.round(minutes / 1440), 'day');
  return [
    `Last answer at ${clockTime(status.now)}.`,
    status.lastDecided ? `Last decision at ${clockTime(status.lastDecided)}.` : 'No decision since the start.',
    clock?.time ? `Events have reached ${clockTime(clock.time)}, which is ${distance}`
      + ` ${clock.secondsBehind < 0 ? 'ahead of' : 'behind'} the real time.` : '',
  ].join(' ');
}

function warningsOf({ scenarioRefusal, eventClock }) {
  return [
    ...scenarioRefusal ? [`The scenario file cannot be used, so a restart would fail: ${scenarioRefusal}`] : [],
    ...(eventClock?.wrongClocks ?? []).map(clock => `Wrong clock: ${clock}.`),
    ...eventClock?.held ? [`${counted(eventClock.held, 'event')} held. List them with qcdmdp state clock.`] : [],
  ];
}

function alarmParts([alarms, total]) {
  if (!alarms.length) {
    return [paragraph('None since the start.')];
  }

  const rows = alarms.map(alarm => [
    alarm.key, clockTime(alarm.time), number(alarm.step), number(alarm.changedAt),
    alarm.levelAfter === null ? alarm.regime : `${number(alarm.levelBefore, 1)} → ${number(alarm.levelAfter, 1)}`,
  ]);
  return [
    ...total > alarms.length ? [paragraph(`The latest ${alarms.length} of ${number(total)}. The log has the others.`)] : [],
    table(['Key', wideOnly('Time'), 'Step', 'Began', 'Now'], rows, index => choose(rows[index][0])),
  ];
}

function traceParts(status) {
  if (status.keyExists === false) {
    return [element('p', { class: 'bad' }, 'This worker has no such key. Search the list for it.')];
  }

  return status.trace.step.length ? drawTrace(status.trace) : [paragraph('The chart starts with the next decision for this key.')];
}

function keyParts({ keys, hasMore }) {
  const rows = keys.map(key => [key.key, key.mode]);
  return [
    ...hasMore ? [paragraph(`These are ${keys.length} of them. Narrow the search to see others.`)] : [],
    rows.length ? table(['Key', 'Mode'], rows, index => choose(rows[index][0])) : paragraph('No key matches.'),
  ];
}

function show(status) {
  showHealth(status.problems.length ? `Not ready. ${status.problems.join(' ')}` : 'Ready', !status.problems.length);
  part('times').textContent = timesOf(status);
  draw('warnings', warningsOf(status), texts => texts.map(text => element('p', { class: 'warning' }, text)));
  part('tiles').replaceChildren(
    ...Object.entries(status.keys).map(([mode, count]) => tile(`keys ${mode}`, number(count))),
    tile('decisions', number(status.steps)),
    tile('alarms', number(status.alarms)),
    tile('rejected', number(status.rejects)),
    tile('waiting', number(status.lag)));
  draw('alarms', [status.recentAlarms, status.alarms], alarmParts);

  shownKey ||= status.key ?? '';
  part('shown').textContent = status.key ?? 'No key yet';
  part('trace').replaceChildren(...traceParts(status));
}

async function refresh() {
  const key = shownKey;
  try {
    const status = await ask('status', { key }, AbortSignal.timeout(MILLISECONDS_FOR_ANSWER));
    lastAnswer = status.now;
    if (key === shownKey) {
      show(status);
    }
  } catch {
    showHealth('The worker does not answer.', false);
    part('times').textContent = lastAnswer ? `Last answer at ${clockTime(lastAnswer)}. The figures are from then.` : '';
  }
}

// A new search ends the one before.
async function searchKeys() {
  search?.abort();
  const own = search = new AbortController();
  const signal = AbortSignal.any([own.signal, AbortSignal.timeout(MILLISECONDS_FOR_SEARCH)]);
  try {
    draw('keys', await ask('keys', { search: part('key').value, mode: part('mode').value }, signal), keyParts);
  } catch {
    // The line at the top says when the worker does not answer.
  }

  search = search === own ? null : search;
}

function choose(key) {
  shownKey = key;
  refresh();
}

part('key').oninput = searchKeys;
part('mode').onchange = searchKeys;
part('choose').onsubmit = event => {
  event.preventDefault();
  choose(part('key').value);
};

(async () => {
  for (let look = 0; ; look++) {
    if (look % LOOKS_BETWEEN_SEARCHES === 0 && !search) {
      searchKeys();
    }

    await refresh();
    await new Promise(wake => setTimeout(wake, MILLISECONDS_BETWEEN_LOOKS));
  }
})();
