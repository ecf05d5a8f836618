
// A policy's scores are [cost, fill rate, mean stock], in the order of `names`.
const MOST_EXTREMES = 5;

// Gains and losses are against the rival that the headline leads with.
const RIVAL = 'smoothing';
const INFORMED = 'informed-smoothing';
const totals = data.totals;
const names = Object.keys(totals.policies);

const costOf = (scores, policy) => scores[names.indexOf(policy)][0];
const saved = item => costOf(item.scores, RIVAL) - costOf(item.scores, 'adaptive');
const signed = value => element('span', { class: value < 0 ? 'bad' : 'good' }, number(value));
const costColumn = (title, policy, wide) =>
  ({ title, wide, cell: item => number(costOf(item.scores, policy)), value: item => costOf(item.scores, policy) });

const COLUMNS = [
  itemColumn,
  costColumn('Adaptive', 'adaptive'),
  costColumn('Ordinary smoothing', RIVAL, true),
  { title: 'Saved', cell: item => signed(saved(item)), value: saved },
];

function scoreTable(scores) {
  const against = (cost, rival) => costOf(scores, rival) ? (cost / costOf(scores, rival)).toFixed(3) : NO_VALUE;
  const rows = scores.map(([cost, fillRate, meanStock], index) => [
    names[index],
    number(cost),
    against(cost, INFORMED),
    against(cost, RIVAL),
    `${(100 * fillRate).toFixed(1)}%`,
    meanStock.toFixed(1),
  ]);
  const headings = ['Policy', 'Cost', wideOnly('Against informed'), wideOnly('Against smoothing'), 'Fill rate', 'Mean stock'];
  return table(headings, rows);
}

function extremes(title, items) {
  const rows = items.slice(0, MOST_EXTREMES).map(item => [itemLink(item), signed(saved(item))]);
  return element('section', {}, element('h2', {}, title), rows.length ? table(['Item', 'Saved'], rows) : paragraph('None.'));
}

function detail(item) {
  const moreMarks = [{ name: 'end of warm-up', colour: 'c2', x: item.firstTraded }];
  const caveat = `The log's own shelf emptied in ${counted(item.stockOuts, data.period)}, so true demand was higher than this.`;
  return [
    salesChart(item.chart, { title: 'Demand', moreMarks }),
    paragraph('The level and the stock-outs are those of the adaptive controller.'),
    scoreTable(item.scores),
    ...changesTable(item.chart),
    paragraph(item.stockOuts ? caveat : ''),
  ];
}

const byGain = data.items.toSorted((one, other) => saved(other) - saved(one));
const gains = byGain.filter(item => saved(item) > 0);
const losses = byGain.filter(item => saved(item) < 0).reverse();
document.body.append(
  answer(data.headline),
  paragraph(`From ${data.source}. ${data.terms} It is cheaper than ordinary smoothing on ${number(gains.length)} of `
    + `${counted(totals.items, 'item')}, and dearer on ${number(losses.length)}. The gains and losses below are against that.`),
  scoreTable(Object.values(totals.policies).map(score => [score.cost, score.fillRate, score.meanStock])),
  element('div', { class: 'halves' }, extremes('Largest gains', gains), extremes('Largest losses', losses)),
  itemBrowser({ items: byGain, columns: COLUMNS, detail }),
  smallPrint([
    `The first ${counted(totals.warmUp, data.period)} are a warm-up, which every policy sees in full.`,
    'Informed smoothing is told all demand, lost sales included, and has the constant that is best in hindsight: '
      + `${totals.informedSmoothingConstant}. That of best-smoothing, which sees only its sales, is `
      + `${totals.bestSmoothingConstant}.`,
    ...totals.notes,
  ]));
