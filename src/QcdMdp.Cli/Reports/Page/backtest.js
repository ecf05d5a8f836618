
// A policy's scores are [cost, fill rate, mean stock], in the order of `names`.
const MOST_EXTREMES = 5;
const ITEM_HEADER = ['Item', 'Adaptive', 'Informed smoothing', 'Saved'];
const totals = data.totals;
const names = Object.keys(totals.policies);

const costOf = (scores, policy) => scores[names.indexOf(policy)][0];
const saved = item => costOf(item.scores, 'informed-smoothing') - costOf(item.scores, 'adaptive');
const signed = value => element('span', { class: value < 0 ? 'bad' : 'good' }, number(value));
const itemRow = item =>
  [item.key, number(costOf(item.scores, 'adaptive')), number(costOf(item.scores, 'informed-smoothing')), signed(saved(item))];

function scoreTable(scores) {
  const against = (cost, rival) => costOf(scores, rival) ? (cost / costOf(scores, rival)).toFixed(3) : '–';
  const rows = scores.map(([cost, fill, stock], index) => [
    names[index], number(cost), against(cost, 'informed-smoothing'), against(cost, 'smoothing'),
    `${(100 * fill).toFixed(1)}%`, stock.toFixed(2),
  ]);
  return table(['Policy', 'Cost', 'Against informed', 'Against smoothing', 'Fill rate', 'Mean stock'], rows);
}

function extremes(title, items) {
  const shown = items.length ? table(ITEM_HEADER, items.slice(0, MOST_EXTREMES).map(itemRow)) : element('p', {}, 'None.');
  return element('section', {}, element('h2', {}, title), shown);
}

function detail(item) {
  const x = item.demand.map((_, index) => index + 1);
  const firstTraded = item.orders.findIndex(order => order !== null) + 1;
  const caveat = `The log's own shelf emptied in ${number(item.stockOuts)} periods, so true demand was higher than this shows.`;
  return [
    chart({
      title: 'Demand, and what the adaptive controller ordered',
      xLabel: stepNamer(x, item.days),
      series: [{ name: 'demand', colour: 'c0', x, y: item.demand }, { name: 'order', colour: 'c2', x, y: item.orders }],
      marks: [{ name: 'end of warm-up', colour: 'c1', dashed: true, x: firstTraded }],
    }),
    scoreTable(item.scores),
    element('p', {}, item.stockOuts ? caveat : ''),
  ];
}

const byGain = data.items.toSorted((a, b) => saved(b) - saved(a));
const gains = byGain.filter(item => saved(item) > 0);
const losses = byGain.filter(item => saved(item) < 0).reverse();
document.body.append(
  element('p', {}, `${data.source}. ${data.terms}`),
  element('p', {}, 'Informed smoothing is told all demand, lost sales included, and has the constant that is best in hindsight: '
    + `${totals.informedSmoothingConstant}. That of best-smoothing, which sees only its sales, is ${totals.bestSmoothingConstant}.`),
  ...totals.notes.map(note => element('p', {}, note)),
  element('div', { class: 'tiles' },
    tile('items', number(totals.items)),
    tile('cheaper than informed smoothing', number(gains.length)),
    tile('dearer than informed smoothing', number(losses.length))),
  scoreTable(Object.values(totals.policies).map(score => [score.cost, score.fillRate, score.meanStock])),
  element('div', { class: 'halves' }, extremes('Largest gains', gains), extremes('Largest losses', losses)),
  itemBrowser({
    orders: { 'Largest gain first': byGain, 'Largest loss first': byGain.toReversed() },
    header: ITEM_HEADER,
    row: itemRow,
    detail,
  }));
