
// A searchable, paged list beside the detail of the chosen item. Only one page and one item are ever drawn.
function itemBrowser({ orders, header, row, detail }) {
  const size = 20, list = element('div'), shown = element('div', { id: 'detail' }), place = element('span');
  const search = element('input', { type: 'search', placeholder: 'Find an item', 'aria-label': 'Find an item' });
  const order = element('select', { 'aria-label': 'Order' }, Object.keys(orders).map(name => element('option', {}, name)));
  const [back, on] = ['Previous', 'Next'].map(name => element('button', {}, name));
  let page = 0;
  function draw() {
    const wanted = search.value.toLowerCase(), matches = orders[order.value].filter(item => item.key.toLowerCase().includes(wanted));
    const items = matches.slice(page * size, (page + 1) * size);
    list.replaceChildren(table(header, items.map(row), index => shown.replaceChildren(element('h2', {}, items[index].key), ...detail(items[index]))));
    place.textContent = matches.length ? ` ${number(page * size + 1)}–${number(page * size + items.length)} of ${number(matches.length)} ` : ' No item matches ';
    [back.disabled, on.disabled] = [page === 0, (page + 1) * size >= matches.length];
    shown.replaceChildren();
    list.querySelector('tbody tr')?.click();
  }
  search.oninput = order.onchange = () => { page = 0; draw(); };
  back.onclick = () => { page--; draw(); };
  on.onclick = () => { page++; draw(); };
  draw();
  return element('div', { class: 'columns' },
    element('section', { id: 'items' }, element('h2', {}, 'Items'), element('p', {}, search, ' ', order), list, element('p', {}, back, place, on)), shown);
}

// Names a step by its date where there is one.
function stepNamer(steps, days) {
  return step => {
    const index = days ? steps.findIndex(other => other >= step) : -1;
    return index < 0 || step < steps[0] ? number(step) : new Date(days[index] * 864e5).toISOString().slice(0, 10);
  };
}
