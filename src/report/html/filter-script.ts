/** The placeholder for the number of matches, in the sentence that the page gives to the script. */
export const MATCHES = '{matches}';

/** Runs in the browser. It only hides and shows what is on the page, and never writes markup. */
export const FILTER_SCRIPT: string = String.raw`
const filter = document.getElementById('filter');
if (filter) {
  const [text, severity, code, status] = ['text', 'severity', 'kind', 'status'].map((name) =>
    document.getElementById('filter-' + name),
  );
  const kinds = [...document.querySelectorAll('.kind')].map((article) => ({
    article,
    fold: article.querySelector('details'),
    items: [...article.querySelectorAll('li')].map((item) => ({
      item,
      words: (article.dataset.code + ' ' + item.textContent).toLowerCase(),
    })),
  }));
  const apply = () => {
    const wanted = text.value.toLowerCase().split(/\s+/).filter(Boolean);
    let matches = 0;
    for (const { article, fold, items } of kinds) {
      const chosen = ['', article.dataset.severity].includes(severity.value) && ['', article.dataset.code].includes(code.value);
      for (const { item, words } of items) item.hidden = !chosen || !wanted.every((word) => words.includes(word));
      const shown = items.filter(({ item }) => !item.hidden).length;
      article.hidden = shown === 0;
      article.classList.toggle('searched', wanted.length > 0);
      if (fold) fold.open = wanted.length > 0;
      matches += shown;
    }
    const filtering = wanted.length > 0 || severity.value || code.value;
    status.textContent = filtering ? status.dataset.matching.replace('${MATCHES}', matches.toLocaleString('en-US')) : '';
  };
  filter.addEventListener('input', apply);
  // A browser may restore the controls when the reader comes back to the page.
  addEventListener('pageshow', apply);
  filter.hidden = false;
}
`;
