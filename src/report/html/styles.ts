/** The page's policy forbids style attributes, so all styling is here and bars are sized in SVG. */
export const STYLES: string = `
:root {
  color-scheme: light dark;
  --han: "PingFang SC", "Hiragino Sans GB", "Microsoft YaHei", "Noto Sans CJK SC", "Noto Sans SC", "Source Han Sans SC", "WenQuanYi Micro Hei";
  --page: #fff; --panel: #f5f6f8; --line: #dcdfe4; --text: #1c2128; --muted: #59626e;
  --blue: #1f62b8; --green: #19703a; --amber: #8f5b00; --red: #b9262c; --grey: #8b95a1; --orange: #dd9414;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --page: #14171c; --panel: #1d2229; --line: #343b45; --text: #e4e8ed; --muted: #9da7b3;
    --blue: #74aef7; --green: #62c784; --amber: #e5b252; --red: #f8857f; --grey: #6f7a87; --orange: #e5b252;
  }
}
.good, .written, .add { --tone: var(--green); }
.warning, .change { --tone: var(--amber); }
.error, .failed, .remove { --tone: var(--red); }
.fixed, .pending { --tone: var(--blue); }
.skipped { --tone: var(--orange); }
.already { --tone: var(--grey); }
.keep { --tone: var(--muted); }
.plain { --tone: var(--text); }
.track { --tone: var(--panel); }

* { box-sizing: border-box; }
[hidden] { display: none !important; }
body {
  max-width: 68rem; margin: 0 auto; padding: 2rem 1.5rem 3rem; background: var(--page); color: var(--text);
  font: 15px/1.5 system-ui, -apple-system, "Segoe UI", "Liberation Sans", var(--han), sans-serif;
  overflow-wrap: anywhere;
}
/* A Latin font in front would draw Chinese quotation marks at half their width. */
body:lang(zh) { font-family: var(--han), system-ui, sans-serif; line-height: 1.65; }
th:lang(zh):not(.name) { word-break: keep-all; }
h1 { margin: .7rem 0 .5rem; font-size: 1.4rem; line-height: 1.3; }
h2 { margin: 0 0 .5rem; font-size: 1.15rem; }
h3 { margin: 0; font-size: 1rem; }
p { margin: .4rem 0; }
ul { margin: .4rem 0; padding-left: 1.2rem; }
a { color: var(--blue); }
code, .place { font: .87em ui-monospace, Menlo, Consolas, "Liberation Mono", var(--han), monospace; }
section { margin-top: 2rem; }
.flag { display: inline-block; }
.muted { color: var(--muted); fill: var(--muted); }

.verdict { padding: 1.1rem 1.4rem .8rem; border-left: 5px solid var(--tone); border-radius: 6px; background: var(--panel); }
.badges, .facts, nav { display: flex; flex-wrap: wrap; align-items: center; gap: .3rem .6rem; }
.badges { margin: 0; }
.facts, nav { gap: .1rem 1.3rem; font-size: .85rem; }
nav { margin-top: 1rem; }
.badge { padding: .05rem .55rem; border: 1px solid; border-radius: 1rem; font-size: .8rem; font-weight: 600; white-space: nowrap; }
.badge.solid { border-color: var(--tone); background: var(--tone); color: var(--page); }
.figures { display: grid; grid-template-columns: repeat(auto-fit, minmax(9rem, 1fr)); gap: .6rem; margin: .8rem 0 0; padding: 0; list-style: none; }
.figures a { display: block; height: 100%; padding: .5rem .8rem; border: 1px solid var(--line); border-radius: 6px; color: var(--muted); font-size: .85rem; text-decoration: none; }
.figures a:hover { border-color: var(--muted); }
.figures strong { display: block; color: var(--tone); font-size: 1.4rem; line-height: 1.3; }

.scroll { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; overflow-wrap: normal; }
th, td { padding: .3rem .9rem .3rem 0; border-bottom: 1px solid var(--line); text-align: left; font-weight: 400; }
tr > :last-child { padding-right: 0; }
thead th { color: var(--muted); font-size: .85rem; white-space: nowrap; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
.number + :not(.number, .operator, .wide) { padding-left: .6rem; }
.operator { color: var(--muted); text-align: right; }
.wide { width: 45%; padding-left: 1.2rem; }
.prose { width: 65%; }
.fill { width: 28%; }
.name { overflow-wrap: anywhere; }
.over { color: var(--red); white-space: nowrap; }
.totalled tbody tr:last-child > * { border-bottom: 0; font-weight: 600; }
.bar { display: block; width: 100%; height: 10px; border-radius: 2px; }
rect { fill: var(--tone); }
.swatch { display: inline-block; width: .6rem; height: .6rem; margin-right: .35rem; border-radius: 2px; background: var(--tone); }

#filter { display: grid; grid-template-columns: 2fr 1fr 1fr; gap: 0 .6rem; }
#filter label { display: block; color: var(--muted); font-size: .85rem; }
#filter p { grid-column: 1 / -1; margin-bottom: 0; }
input, select { width: 100%; height: 2.2rem; padding: 0 .5rem; border: 1px solid var(--grey); border-radius: 6px; background: var(--page); color: inherit; font: inherit; }
.kind, .input { margin-top: .6rem; padding: .7rem 1rem .5rem; border: 1px solid var(--line); border-radius: 6px; }
.kind h3 { display: flex; flex-wrap: wrap; align-items: baseline; gap: .1rem .6rem; }
.kind .badge { color: var(--tone); }
.total { margin-left: auto; }
.findings, .diff, .chips { margin: 0; padding: 0; list-style: none; font-size: .9rem; }
.findings li, .diff li { display: flex; gap: 0 1rem; padding: .25rem 0; border-top: 1px solid var(--line); overflow: hidden; }
.kind h3 + .findings { margin-top: .4rem; }
.findings li { justify-content: space-between; align-items: baseline; }
.place { flex: none; max-width: 35%; color: var(--muted); }
.id { display: inline-block; color: var(--muted); }
.own { display: block; color: var(--muted); }
summary { padding: .2rem 0; color: var(--blue); font-size: .9rem; cursor: pointer; }
.searched summary { display: none; }
.kind > .muted { font-size: .9rem; }
.action { margin: .8rem 0; }
.diff li { border-top: 0; padding: .1rem 0; }
.diff strong { flex: none; min-width: 4.2rem; white-space: nowrap; color: var(--tone); }

.pair { display: grid; grid-template-columns: 1fr 1fr; gap: 1rem 3rem; }
figure { min-width: 0; margin: 0; }
figcaption { margin-bottom: .3rem; color: var(--muted); }
figure table { font-size: .9rem; }
figure th, figure td { padding-block: .2rem; }
.chart { display: block; overflow: visible; fill: var(--text); font-size: 12.5px; }
.chart .value { font-weight: 600; }
.cap line { stroke: var(--red); stroke-width: 1.5; stroke-dasharray: 5 4; }
.cap text { fill: var(--red); }

dl { display: grid; grid-template-columns: max-content minmax(0, 1fr); gap: .3rem 1.2rem; margin: .4rem 0; }
dt { color: var(--muted); }
dd { margin: 0; }
.chips { display: flex; flex-wrap: wrap; gap: .3rem; }
.chips li { padding: .05rem .5rem; border-radius: 4px; background: var(--panel); overflow: hidden; }

@media screen and (max-width: 44rem) {
  body { padding: 1rem .9rem 2rem; }
  h1 { font-size: 1.2rem; }
  .verdict { padding: .9rem 1rem .6rem; }
  .pair { grid-template-columns: 1fr; }
  #filter { grid-template-columns: 1fr 1fr; row-gap: .3rem; }
  #filter > :first-child { grid-column: 1 / -1; }
  table { font-size: .87rem; }
  th, td { padding-right: .45rem; }
  thead th { white-space: normal; }
  th code { overflow-wrap: anywhere; }
  .prose { width: 42%; }
  .wide, .swatch { display: none; }
  .number:has(+ .wide) { padding-right: 0; }
  .findings li { display: block; }
  .place { display: block; max-width: none; }
  .chart { font-size: 11.5px; }
}
@media print {
  body { max-width: none; padding: 0; font-size: 10pt; print-color-adjust: exact; }
  nav, #filter > div { display: none; }
  h2, h3 { break-after: avoid; }
  tr, li, figure, .input, .kind:not(:has([open])) { break-inside: avoid; }
  .scroll { overflow: visible; }
  .pair { column-gap: 1.5rem; }
  a { color: inherit; text-decoration: none; }
}
`;
