
// A sortable, searchable list beside the detail of the chosen item. Only one page and one item are ever drawn.
const ITEMS_PER_PAGE = 20;

const titleOf = item => item.name ? `${item.key} · ${item.name}` : item.key;
const itemColumn = { title: 'Item', cell: titleOf, value: titleOf };

// Case and accents do not matter to a search, nor does the order of its words.
const folded = text => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
const matchesAll = (item, words) => words.every(word => folded(`${titleOf(item)} ${item.supplier ?? ''}`).includes(word));

// An item's name that finds it in the list.
function itemLink(item) {
  const link = element('button', { class: 'link' }, titleOf(item));
  link.onclick = () => document.getElementById('items').reveal(item);
  return link;
}

// A column is {title, cell, value, wide}: functions give an item's cell and what it sorts by, and wide hides it on a
// narrow screen. The items stay in the order given until a heading is clicked.
function itemBrowser({ items, columns, detail, tools = [] }) {
  const list = element('div');
  const shown = element('div', { id: 'detail' });
  const place = element('span');
  const search = element('input', { type: 'search', placeholder: 'Find an item', 'aria-label': 'Find an item' });
  const previous = element('button', {}, 'Previous');
  const next = element('button', {}, 'Next');
  let sorting = { column: null, direction: 1, items };
  let page = 0;

  // Text starts from A, and figures from the largest. A second click turns the order round.
  function sortBy(column) {
    const isText = typeof column.value(items[0]) === 'string';
    const direction = sorting.column === column ? -sorting.direction : (isText ? 1 : -1);
    const compare = isText ? new Intl.Collator('en', { numeric: true }).compare : (one, other) => one - other;
    const sorted = items.toSorted((one, other) => direction * compare(column.value(one), column.value(other)));
    sorting = { column, direction, items: sorted };
    showPage(0);
    list.querySelector('[aria-sort] button').focus();
  }

  function heading(column) {
    const button = element('button', {}, column.title);
    button.onclick = () => sortBy(column);
    const order = sorting.column === column ? { 'aria-sort': sorting.direction > 0 ? 'ascending' : 'descending' } : {};
    return element('th', { class: column.wide ? 'wide' : '', ...order }, button);
  }

  // On a narrow screen the detail is below the list, so a tap must bring it into view.
  function showItem(item, click) {
    shown.replaceChildren(element('h2', {}, titleOf(item)), ...detail(item));
    shown.scrollTop = 0;
    if (click.isTrusted && !click.target.closest('input') && shown.offsetLeft === list.offsetLeft) {
      shown.scrollIntoView();
    }
  }

  function showPage(wantedPage) {
    page = wantedPage;
    const words = folded(search.value).split(/\s+/);
    const matches = sorting.items.filter(item => matchesAll(item, words));
    const first = page * ITEMS_PER_PAGE;
    const onPage = matches.slice(first, first + ITEMS_PER_PAGE);
    const rows = onPage.map(item => columns.map(column => column.cell(item)));
    list.replaceChildren(table(columns.map(heading), rows, (index, click) => showItem(onPage[index], click)));
    place.textContent = matches.length
      ? ` ${number(first + 1)}–${number(first + onPage.length)} of ${number(matches.length)} `
      : ' No item matches ';
    previous.disabled = page === 0;
    next.disabled = first + ITEMS_PER_PAGE >= matches.length;
    shown.replaceChildren();
    list.querySelector('tbody tr')?.click();
  }

  function reveal(item) {
    const index = sorting.items.indexOf(item);
    search.value = '';
    showPage(Math.floor(index / ITEMS_PER_PAGE));
    list.querySelectorAll('tbody tr')[index % ITEMS_PER_PAGE].click();
    shown.scrollIntoView();
  }

  search.oninput = () => showPage(0);
  previous.onclick = () => showPage(page - 1);
  next.onclick = () => showPage(page + 1);
  showPage(0);
  const pager = element('p', {}, previous, place, next);
  const section = element('section', { id: 'items' }, element('h2', {}, 'Items'), element('p', { class: 'tools' }, search, tools), list, pager);
  section.reveal = reveal;
  return element('div', { class: 'columns' }, section, shown);
}

const answer = text => element('p', { class: 'answer' }, text);

// What a reader needs only in order to check the answer.
const smallPrint = notes => element('details', {}, element('summary', {}, 'How this was worked out'), notes.map(paragraph));
