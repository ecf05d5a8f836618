
const names = Object.keys(data.totals.policies), usual = names.indexOf('smoothing');
const saved = item => item.scores[usual][0] - item.scores[0][0];
const signed = value => element('span', { class: value < 0 ? 'bad' : 'good' }, number(value));
const scores = rows => table(['Policy', 'Cost', 'Against smoothing', 'Fill rate', 'Mean stock'], rows.map(([cost, fill, stock], index) =>
  [names[index], number(cost), rows[usual][0] ? (cost / rows[usual][0]).toFixed(3) : '–', `${(100 * fill).toFixed(1)}%`, stock.toFixed(2)]));
const byGain = data.items.toSorted((a, b) => saved(b) - saved(a));
const extremes = (title, items) => element('section', {}, element('h2', {}, title), items.length
  ? table(['Item', 'Adaptive', 'Smoothing', 'Saved'], items.slice(0, 5).map(item => [item.key, number(item.scores[0][0]), number(item.scores[usual][0]), signed(saved(item))]))
  : element('p', {}, 'None.'));
document.body.append(
  element('p', {}, `${data.source}. ${data.terms} The best smoothing constant in hindsight is ${data.totals.bestSmoothingConstant}.`),
  ...data.totals.notes.map(note => element('p', {}, note)),
  element('div', { class: 'tiles' }, tile('items', number(data.totals.items)),
    tile('cheaper than smoothing', number(data.totals.itemsWon)), tile('dearer than smoothing', number(data.totals.itemsLost))),
  scores(Object.values(data.totals.policies).map(score => [score.cost, score.fillRate, score.meanStock])),
  element('div', { class: 'halves' }, extremes('Largest gains', byGain.filter(item => saved(item) > 0)), extremes('Largest losses', byGain.filter(item => saved(item) < 0).reverse())),
  itemBrowser({
    orders: { 'Largest gain first': byGain, 'Largest loss first': byGain.toReversed() },
    header: ['Item', 'Adaptive', 'Smoothing', 'Saved'],
    row: item => [item.key, number(item.scores[0][0]), number(item.scores[usual][0]), signed(saved(item))],
    detail: item => {
      const x = item.demand.map((_, index) => index + 1);
      return [
        chart({
          title: 'Demand, and what the adaptive controller ordered', xLabel: stepNamer(x, item.days),
          series: [{ name: 'demand', colour: 'c0', x, y: item.demand }, { name: 'order', colour: 'c2', x, y: item.orders }],
          marks: [{ name: 'end of warm-up', colour: 'c1', dashed: true, x: item.orders.findIndex(order => order !== null) + 1 }],
        }),
        scores(item.scores),
        element('p', {}, item.stockOuts ? `The log's own shelf emptied in ${number(item.stockOuts)} periods, so true demand was higher than this shows.` : ''),
      ];
    },
  }));
