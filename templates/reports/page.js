// Every entry is in the page, so it can be read without this script. With it, only a page of the matches is laid out.
document.documentElement.classList.add('scripted');

document.addEventListener('DOMContentLoaded', () => {
  const PAGE_SIZE = 200;
  const [search, group, count, more] = ['search', 'group', 'count', 'more'].map((id) => document.getElementById(id));
  if (!search) return;
  const kinds = [...document.getElementsByName('kind')];
  const entries = [...document.querySelectorAll('.entry')].map((element) => ({ element, ...element.dataset }));
  let matches = [];
  let shown = 0;

  function showUpTo(end) {
    for (; shown < Math.min(end, matches.length); shown++) matches[shown].element.classList.add('shown');
    more.hidden = shown === matches.length;
    more.textContent = `Show more (${(matches.length - shown).toLocaleString('en')} left)`;
  }

  function filter() {
    for (const { element } of matches.slice(0, shown)) element.classList.remove('shown');
    const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const unwanted = kinds.filter(({ checked }) => !checked).map(({ value }) => value);
    matches = entries.filter(
      (entry) =>
        (group.value === '' || entry.group === group.value) &&
        !unwanted.includes(entry.kind) &&
        words.every((word) => (entry.text ??= entry.element.textContent.toLowerCase()).includes(word)),
    );
    count.value = `${matches.length.toLocaleString('en')} of ${entries.length.toLocaleString('en')}`;
    shown = 0;
    showUpTo(PAGE_SIZE);
  }

  for (const control of [search, group, ...kinds]) control.addEventListener('input', filter);
  for (const button of document.querySelectorAll('.chart button')) {
    button.addEventListener('click', () => {
      group.value = group.value === button.value ? '' : button.value;
      filter();
    });
  }
  more.addEventListener('click', () => showUpTo(shown + 5 * PAGE_SIZE));
  let folded = [];
  window.addEventListener('beforeprint', () => {
    showUpTo(Infinity);
    folded = [...document.querySelectorAll('details:not([open])')];
    for (const element of folded) element.open = true;
  });
  window.addEventListener('afterprint', () => {
    for (const element of folded) element.open = false;
  });
  filter();
});
