// The parts that every page is made of. Text only ever enters a page as a text node.
'use strict';

const SVG_TAGS = ['svg', 'path', 'line', 'rect', 'text', 'circle', 'title'];
const NO_VALUE = '–';

// JSON has no infinity, so this stands for it.
const INFINITE = 1e300;

function element(tag, attributes = {}, ...children) {
  const node = SVG_TAGS.includes(tag)
    ? document.createElementNS('http://www.w3.org/2000/svg', tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    node.setAttribute(name, value);
  }
  node.append(...children.flat());
  return node;
}

function number(value, digits = 0) {
  if (value === null || value === undefined) {
    return NO_VALUE;
  }
  if (Math.abs(value) >= INFINITE) {
    return value > 0 ? '∞' : '−∞';
  }
  const isTiny = value !== 0 && digits > 2 && Math.abs(value) < 10 ** -digits;
  const needsExponent = isTiny || Math.abs(value) >= 1e12;
  return needsExponent ? value.toExponential(1) : value.toLocaleString('en-US', { maximumFractionDigits: digits });
}

const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? '' : 's'}`;
const paragraph = text => element('p', {}, text);
const tile = (label, value) => element('div', { class: 'tile' }, element('b', {}, value), label);

// A heading is text, or a th made by the caller. A cell takes its heading's class, so a narrow screen can hide both.
// choose, if given, is called with the index of a row that is clicked or entered.
function table(headings, rows, choose) {
  const header = headings.map(heading => heading instanceof Node ? heading : element('th', {}, heading));
  const body = rows.map(cells =>
    element('tr', {}, cells.map((cell, column) => element('td', { class: header[column].className }, cell))));
  for (const [index, row] of choose ? body.entries() : []) {
    row.tabIndex = 0;
    row.onclick = event => {
      body.forEach(other => other.setAttribute('aria-selected', other === row));
      choose(index, event);
    };
    row.onkeydown = event => event.key === 'Enter' && row.click();
  }
  const whole = element('table', {}, element('thead', {}, element('tr', {}, header)), element('tbody', {}, body));
  return element('div', { class: 'scrolls' }, whole);
}

// The heading of a column that a narrow screen does without.
const wideOnly = title => element('th', { class: 'wide' }, title);
