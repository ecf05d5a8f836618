
// The order as it is sent: one for each supplier, whole, with the quantities that the planner has settled on.
const NO_SUPPLIER = 'No supplier';
const DECIMALS_OF_QUANTITY = 6;

const rounded = value => +value.toFixed(DECIMALS_OF_QUANTITY);
const inMeasure = (item, units) => rounded(units * item.unit.size);
const quantityText = quantity => number(quantity, DECIMALS_OF_QUANTITY);
const money = value => value.toLocaleString('en-US', { minimumFractionDigits: 2, maximumFractionDigits: 2 });
const longDate = date => inWords(Date.parse(date) / DAY_IN_MILLISECONDS, { day: 'numeric', month: 'long', year: 'numeric' });

data.items.forEach(item => item.quantity = inMeasure(item, item.advice.order));

const valueOf = item => item.unitCost ? rounded(item.quantity / item.unit.size * item.unitCost) : null;
const worthOf = lines => lines.reduce((sum, line) => sum + (valueOf(line) ?? 0), 0);
const datesOf = (lines, field) => lines.map(line => line[field]).filter(date => date).sort();

function supplierOrders() {
  const lines = data.items.filter(item => item.quantity > 0).toSorted((one, other) => one.key.localeCompare(other.key, 'en', { numeric: true }));
  const orders = [...Map.groupBy(lines, line => line.supplier ?? null)].map(([supplier, ofSupplier]) => ({
    name: supplier ?? NO_SUPPLIER,
    lines: ofSupplier,
    value: worthOf(ofSupplier),
    minimum: data.minimums.find(terms => terms.name === supplier)?.minimumValue ?? 0,
    date: datesOf(ofSupplier, 'date')[0],
    arrives: datesOf(ofSupplier, 'delivery').at(-1),
  }));
  return orders.sort((one, other) => one.name.localeCompare(other.name));
}

// The title is a row of the table's head, so that a browser repeats it on every sheet.
function printedOrder(order) {
  const title = [
    data.hasSuppliers ? `Order for ${order.name}` : 'Order',
    order.date && longDate(order.date),
    order.arrives && `to arrive by ${longDate(order.arrives)}`,
  ];
  const withValue = (cells, value) => data.hasCosts ? [...cells, value] : cells;
  const rowOf = line =>
    withValue([titleOf(line), quantityText(line.quantity), line.unit.name ?? ''], valueOf(line) === null ? '' : money(valueOf(line)));
  const total = withValue([`Total: ${counted(order.lines.length, 'line')}`, '', ''], money(order.value));
  const headings = withValue(['Item', 'Quantity', 'Unit'], 'Value');
  const sheet = table(headings, [...order.lines.map(rowOf), total]).firstChild;
  const heading = element('th', { colspan: headings.length, class: 'title' }, title.filter(part => part).join(', '));
  sheet.tHead.prepend(element('tr', {}, heading));
  return sheet;
}

// Text that could start a formula gets an apostrophe first.
function csvCell(value) {
  if (typeof value !== 'string') {
    return value ?? '';
  }
  const text = /^[\t\r]|^\s*[=+\-@＝＋－＠]/.test(value) ? `'${value}` : value;
  return /[,;\t"\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

// The byte-order mark tells Excel that it is UTF-8.
function downloadCsv() {
  const rows = supplierOrders().flatMap(order => order.lines).map(line =>
    [line.supplier, line.date, line.key, line.name, line.quantity, line.unit.name, valueOf(line), line.delivery]);
  const header = ['supplier', 'date', 'key', 'name', 'quantity', 'unit', 'value', 'arrives'];
  const text = [header, ...rows].map(row => `${row.map(csvCell).join(',')}\n`).join('');
  const file = URL.createObjectURL(new Blob(['\ufeff', text], { type: 'text/csv' }));
  element('a', { href: file, download: 'order.csv' }).click();
}
