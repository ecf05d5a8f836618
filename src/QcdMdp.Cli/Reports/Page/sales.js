
// An item's sales, learned level, stock-outs and changes. A story is a SalesChart.
const DAY_IN_MILLISECONDS = 86_400_000;
const DAYS_IN_WEEK = 7;
const MOST_CHANGES_LISTED = 50;
const MOST_CHANGES_IN_ANSWER = 5;

// What each verdict means, from the firmest to the weakest.
const VERDICTS = {
  lasting: 'sales are still at the new level',
  held: 'it held for a long time, but it is not sure that it still does',
  ended: 'it lasted, and then sales changed again',
  passing: 'sales soon went back',
  unclear: 'it is too new to tell, or another change came soon after',
};

const dateOf = day => new Date(day * DAY_IN_MILLISECONDS);
const inWords = (day, parts) => dateOf(day).toLocaleDateString('en-GB', { ...parts, timeZone: 'UTC' });
const levelText = level => number(level, level < 10 ? 1 : 0);

// People read the shop's own measure, so every story is turned into that once.
const unitOf = item => item.unit ?? data.unit;
const unitSuffix = unit => unit.size !== 1 && unit.name ? ` ${unit.name}` : '';
for (const item of data.items.filter(item => item.chart)) {
  const story = item.chart;
  const scaled = units => units === null ? null : units * unitOf(item).size;
  story.sales = story.sales.map(scaled);
  story.forecasts = story.forecasts.map(scaled);
  story.ahead.forEach(period => period.mean = scaled(period.mean));
  story.changes.forEach(change => [change.before, change.after] = [scaled(change.before), scaled(change.after)]);
  story.rate = `${unitSuffix(unitOf(item))} a ${data.period}`;
}

const changeText = (story, change) => `${levelText(change.before)} → ${levelText(change.after)}${story.rate}`;

function dayOfStep(story, step) {
  const index = step < story.steps[0] ? -1 : story.steps.findIndex(other => other >= step);
  return story.days?.[index];
}

function nameOfStep(story, step) {
  const day = dayOfStep(story, step);
  return day === undefined ? `step ${number(step)}` : inWords(day, { day: 'numeric', month: 'short', year: 'numeric' });
}

// Over more than a few months, the ticks are at the starts of months.
function timeAxis(story) {
  if (!story.days) {
    return {};
  }
  const monthOf = index => dateOf(story.days[index]).getUTCMonth();
  const monthStarts = story.steps.filter((_, index) => index > 0 && monthOf(index) !== monthOf(index - 1));
  if (monthStarts.length < 3) {
    return { xLabel: step => inWords(dayOfStep(story, step) ?? story.days.at(-1), { day: 'numeric', month: 'short' }) };
  }
  return {
    xLabel: step => inWords(dayOfStep(story, step), { month: 'short', year: 'numeric' }),
    xTicks: count => monthStarts.filter((_, index) => index % Math.ceil(monthStarts.length / (count + 1)) === 0),
  };
}

// Daily forecasts follow the weekday, so the level is their mean over the week around each day.
// A promotion's days are kept apart from the others.
function learnedLevel(story) {
  const isDaily = story.days && story.days.at(-1) - story.days[0] < 2 * story.days.length;
  const planned = new Set(story.planned);
  const isPlanned = index => planned.has(story.steps[index]);
  return story.forecasts.map((forecast, index) => {
    if (!isDaily || forecast === null) {
      return forecast;
    }
    const first = Math.max(0, Math.min(index - Math.floor(DAYS_IN_WEEK / 2), story.forecasts.length - DAYS_IN_WEEK));
    const isAlike = (other, place) => other !== null && isPlanned(first + place) === isPlanned(index);
    const week = story.forecasts.slice(first, first + DAYS_IN_WEEK).filter(isAlike);
    return week.reduce((sum, other) => sum + other) / week.length;
  });
}

function salesChart(story, { title = 'Sales', moreMarks = [] } = {}) {
  const series = [{ name: title.toLowerCase(), colour: 'c1', style: 'faint', x: story.steps, y: story.sales }];
  if (story.forecasts.some(forecast => forecast !== null)) {
    series.push({ name: 'learned level', colour: 'c0', style: 'bold', x: story.steps, y: learnedLevel(story) });
  }
  const changeMarks = story.changes.map(change => {
    const day = dayOfStep(story, change.step);
    const when = day === undefined ? '' : `${inWords(day, { day: 'numeric', month: 'short' })}: `;
    const label = `${when}${levelText(change.before)} → ${levelText(change.after)}`;
    return { name: 'change', colour: 'c3', x: change.step, dashed: true, label };
  });
  const stepsAhead = story.ahead.map((_, index) => story.steps.at(-1) + 1 + index);
  if (story.ahead.length) {
    const y = story.ahead.map(period => period.mean);
    series.push({ name: 'forecast', colour: 'c2', style: 'bold', x: stepsAhead, y, dots: y.length === 1 });
  }
  const planned = [...story.planned, ...stepsAhead.filter((_, index) => story.ahead[index].isPlanned)];
  const bands = [
    { name: 'promotion, holiday or closure', colour: 'probe', x: planned },
    { name: 'sold out', colour: 'alarm', x: story.stockOuts },
  ];
  const daysAhead = story.ahead.map(period => period.day ?? story.days?.at(-1));
  const axis = timeAxis({ steps: [...story.steps, ...stepsAhead], days: story.days && [...story.days, ...daysAhead] });
  return chart({ ...axis, title: `${title}${story.rate.startsWith(' a ') ? '' : ','}${story.rate}`, series, bands, marks: [...changeMarks, ...moreMarks], height: 230 });
}

function changesTable(story) {
  if (!story.changes.length) {
    return [];
  }
  const headings = ['Change', 'Began', wideOnly(`${data.period[0].toUpperCase()}${data.period.slice(1)}s`), 'Verdict', wideOnly('Sure'), 'Cost if missed'];
  const rows = story.changes.slice(0, MOST_CHANGES_LISTED).map(change => [changeText(story, change), ...change.cells.slice(1)]);
  const verdicts = Object.keys(VERDICTS).filter(verdict => story.changes.some(change => change.verdict === verdict));
  const key = verdicts.map(verdict => element('p', { class: 'key' }, element('b', {}, verdict), `: ${VERDICTS[verdict]}.`));
  return [element('h3', {}, 'Changes, looking back'), table(headings, rows), ...key];
}

// The changes that still hold, the costliest first.
function standingChanges(items) {
  const stillHolds = change => change.verdict === 'lasting';
  const ofItem = item => (item.chart?.changes ?? []).filter(stillHolds).map(change => ({ item, change }));
  return items.flatMap(ofItem).sort((one, other) => other.change.cost - one.change.cost);
}

function changeList(changes) {
  const sentence = ({ item, change }) => element('li', {},
    itemLink(item),
    ` is ${change.after > change.before ? 'up' : 'down'} from ${levelText(change.before)} to ${levelText(change.after)}${item.chart.rate}`,
    ` since ${change.step < item.chart.steps[0] ? change.cells[1] : nameOfStep(item.chart, change.step)}.`);
  return element('ul', {}, changes.slice(0, MOST_CHANGES_IN_ANSWER).map(sentence));
}
