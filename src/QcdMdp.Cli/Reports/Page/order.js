
const percentOf = chance => `${number(100 * chance)}%`;
const figureColumn = (title, field, wide) =>
  ({ title, wide, cell: item => number(item.advice[field]), value: item => item.advice[field] });

const doubtsOf = (advice, tag) => advice.check.map(doubt => element(tag, { class: 'warning' }, `Check: ${doubt}.`));

const COLUMNS = [
  {
    ...itemColumn,
    cell: item => element('div', {}, titleOf(item), element('small', {}, item.advice.reason), ...doubtsOf(item.advice, 'small')),
  },
  { ...figureColumn('Order', 'order'), cell: item => element('b', {}, number(item.advice.order)) },
  figureColumn('On hand', 'onHand'),
  figureColumn('On order', 'onOrder', true),
  { title: 'Risk', cell: item => percentOf(item.advice.stockOutChance), value: item => item.advice.stockOutChance },
];

function detail({ advice, chart: story }) {
  const range = `${number(advice.forecastLow)} to ${number(advice.forecastHigh)}`;
  const earlyRisk = advice.earlyStockOutChance >= 0.01 ? `, and ${percentOf(advice.earlyStockOutChance)} before it` : '';
  return [
    answer(`Order ${number(advice.order)}: ${advice.reason}.`),
    ...doubtsOf(advice, 'p'),
    element('div', { class: 'tiles' },
      tile('on hand', number(advice.onHand)),
      tile('on order', number(advice.onOrder)),
      tile('aimed for', number(advice.upTo)),
      tile(`next period (${range})`, levelText(advice.forecast))),
    paragraph(`Stock and orders must last for ${counted(advice.periodsCovered, 'period')}, in which about `
      + `${levelText(advice.coveredDemand)} should sell. The chance of running out is `
      + `${percentOf(advice.stockOutChance)} between this delivery and the next${earlyRisk}.`),
    ...(story ? [salesChart(story), ...changesTable(story)] : [paragraph('The log has no sales of it.')]),
  ];
}

const changes = standingChanges(data.items);
document.body.append(
  answer(data.headline),
  paragraph(`From ${data.source}. ${data.terms}`),
  ...data.warnings.map(warning => element('p', { class: 'warning' }, warning)),
  element('div', { class: 'halves' },
    element('section', {},
      element('h2', {}, 'What changed'),
      changes.length ? changeList(changes) : paragraph('No item has moved to a new level for good.')),
    data.saving ? element('section', {}, element('h2', {}, 'What it is worth'), paragraph(data.saving)) : []),
  itemBrowser({ items: data.items, columns: COLUMNS, detail }),
  smallPrint(data.notes));
