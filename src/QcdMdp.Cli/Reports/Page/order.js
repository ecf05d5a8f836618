
// The order on the screen: the lines to check first, each with a quantity that can be changed.
const NARROW = '(max-width: 36rem)';
const percentOf = chance => `${number(100 * chance)}%`;
const measured = (item, units) => quantityText(inMeasure(item, units));
const figureColumn = (title, field, wide) =>
  ({ title, wide, cell: item => measured(item, item.advice[field]), value: item => inMeasure(item, item.advice[field]) });

const doubtsOf = (advice, tag) => advice.check.map(doubt => element(tag, { class: 'warning' }, `Check: ${doubt}.`));

const headline = answer(data.headline);
const suppliers = element('section', { id: 'suppliers' });
const printed = element('div', { id: 'printed' });

// A planner may know better than the packs, so a quantity that breaks them is kept, and marked.
function breachOf(item) {
  const units = rounded(item.quantity / item.unit.size);
  if (units > 0 && units < item.minimumOrder) {
    return `at least ${measured(item, item.minimumOrder)}`;
  }
  return item.packSize > 1 && units % item.packSize ? `packs of ${measured(item, item.packSize)}` : '';
}

function quantityCell(item) {
  const step = inMeasure(item, item.packSize);
  const input = element('input', { type: 'number', min: 0, step, value: item.quantity, 'aria-label': `Order of ${item.key}` });
  const breach = element('small', { class: 'bad' }, breachOf(item));
  input.oninput = () => {
    const isNumber = input.valueAsNumber >= 0;
    item.quantity = isNumber ? input.valueAsNumber : 0;
    breach.textContent = isNumber ? breachOf(item) : 'taken as 0';
    showTotals();
  };
  return element('div', {}, input, element('small', {}, item.unit.name ?? ''), breach);
}

function aboutItem(item) {
  const supplier = item.supplier ? `${item.supplier}: ` : '';
  return element('div', {}, titleOf(item), element('small', {}, supplier + item.advice.reason), ...doubtsOf(item.advice, 'small'));
}

const COLUMNS = [
  { ...itemColumn, cell: aboutItem },
  { title: 'Order', cell: quantityCell, value: item => item.quantity },
  figureColumn('On hand', 'onHand'),
  figureColumn('On order', 'onOrder', true),
  { title: 'Risk', cell: item => item.hasAdvice ? percentOf(item.risk) : NO_VALUE, value: item => item.risk },
];

function detail(item) {
  const { advice, chart: story } = item;
  if (!item.hasAdvice) {
    return [answer(`No order: ${advice.reason}.`), ...doubtsOf(advice, 'p')];
  }
  const suffix = unitSuffix(item.unit);
  const range = `${measured(item, advice.forecastLow)} to ${measured(item, advice.forecastHigh)}`;
  const earlyRisk = advice.earlyStockOutChance >= 0.01 ? `${percentOf(advice.earlyStockOutChance)} before this delivery, and ` : '';
  return [
    answer(`Order ${measured(item, advice.order)}${suffix}: ${advice.reason}.`),
    ...doubtsOf(advice, 'p'),
    element('div', { class: 'tiles' },
      tile('on hand', measured(item, advice.onHand)),
      tile('on order', measured(item, advice.onOrder)),
      tile('aimed for', measured(item, advice.upTo)),
      tile(`next ${data.period} (${range})`, levelText(inMeasure(item, advice.forecast)))),
    paragraph(`Stock and orders must last for ${counted(advice.periodsCovered, data.period)}, in which about `
      + `${levelText(inMeasure(item, advice.coveredDemand))}${suffix} should sell. The chance of running out is `
      + `${earlyRisk}${percentOf(advice.stockOutChance)} from ${earlyRisk ? 'then' : 'this delivery'} until the next.`),
    ...(story ? [salesChart(story), ...changesTable(story)] : [paragraph('The log has no sales of it.')]),
  ];
}

function supplierRow(order) {
  const isShort = order.value < order.minimum;
  const shortfall = isShort ? element('small', { class: 'bad' }, `under its minimum of ${money(order.minimum)}`) : [];
  const value = data.hasCosts ? element('div', {}, money(order.value), shortfall) : NO_VALUE;
  return [order.name, number(order.lines.length), value, order.arrives ? longDate(order.arrives) : NO_VALUE];
}

function showTotals() {
  const orders = supplierOrders();
  const lines = orders.flatMap(order => order.lines);
  const edits = data.items.filter(item => item.quantity !== inMeasure(item, item.advice.order)).length;
  const units = data.items.every(item => item.unit.size === 1)
    ? `${counted(lines.reduce((sum, line) => sum + line.quantity, 0), 'unit')}, for `
    : '';
  const worth = data.hasCosts ? `, worth ${money(worthOf(lines))}` : '';
  headline.textContent = edits
    ? `With ${counted(edits, 'change')}: order ${units}${number(lines.length)} of ${counted(data.items.length, 'item')}${worth}.`
    : data.headline;
  const bySupplier = [element('h2', {}, 'By supplier'), table(['Supplier', 'Lines', 'Value', 'Arrives'], orders.map(supplierRow))];
  suppliers.replaceChildren(...(data.hasSuppliers && orders.length ? bySupplier : []));
  printed.replaceChildren(...(orders.length ? orders.map(printedOrder) : [paragraph('Nothing needs to be ordered.')]));
}

function action(label, act) {
  return Object.assign(element('button', {}, label), { onclick: act });
}

// On a phone they start folded, so that the order is on the first screen.
function warnings() {
  const list = data.warnings.map(warning => element('p', { class: 'warning' }, warning));
  const isOpen = matchMedia(NARROW).matches ? {} : { open: '' };
  return list.length ? [element('details', { id: 'warnings', ...isOpen }, element('summary', {}, counted(list.length, 'warning')), list)] : [];
}

const changes = standingChanges(data.items);
const tools = [action('Print', () => print()), action('Download CSV', downloadCsv)];
showTotals();
document.body.append(
  headline,
  paragraph(`From ${data.source}. ${data.terms}`),
  ...warnings(),
  itemBrowser({ items: data.items, columns: COLUMNS, detail, tools }),
  suppliers,
  element('div', { class: 'halves' },
    element('section', {},
      element('h2', {}, 'What changed'),
      changes.length ? changeList(changes) : paragraph('No item has moved to a new level for good.')),
    data.saving ? element('section', {}, element('h2', {}, 'What it is worth'), paragraph(data.saving)) : []),
  smallPrint(['The risk is the chance of running out at any time from now until the delivery after this one.', ...data.notes]),
  printed);
