#pragma once

#include <string_view>

namespace unitshop::detail::handouts {

/// Browsers print no backgrounds unless asked to, so nothing rests on one. The paper's size is the reader's choice.
/// A table's head is repeated on each of its pages, which is why a station's name stands in it.
/// The empty box in the top margin keeps the browser from printing a header of its own.
inline constexpr std::string_view style = R"css(
@page {
  margin: 12mm 12mm 14mm;
  @top-left { content: ""; }
  @bottom-right { content: counter(page); font: 8pt sans-serif; }
}
@page wide { size: landscape; }
* { box-sizing: border-box; overflow-wrap: anywhere; }
body { margin: 0; color: #000; background: #fff; font: 10.5pt/1.25 Helvetica, Arial, sans-serif; }
h1 { margin: 0 0 5mm; font-size: 22pt; }
h2 { margin: 0 0 3mm; font-size: 16pt; break-after: avoid; }
h3 { margin: 0 0 2mm; font-size: 13pt; }
p { margin: 0; }
.title { margin-bottom: 1mm; color: #444; font-size: 9pt; font-weight: normal; }
.draft { color: #b00018; font-weight: bold; }
.problems { margin-bottom: 6mm; padding: 3mm; border: 2pt solid #b00018; }
.problems ul { margin: 2mm 0 0; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 1mm 6mm; margin: 0 0 8mm; }
dt { font-weight: bold; }
dd { margin: 0; }
table { width: 100%; border-collapse: collapse; }
th, td { padding: 1.2mm 2mm; border-bottom: .5pt solid #999; text-align: left; vertical-align: top; }
td, h1, h2, h3, .title { unicode-bidi: plaintext; text-align: left; }
thead th { border-bottom: 1.2pt solid #000; vertical-align: bottom; }
thead td { padding: 0; border: 0; }
tbody th { font-weight: normal; font-variant-numeric: tabular-nums; }
tr, .slip { break-inside: avoid; }
.time { width: 7.6em; }
.gap > * { color: #555; font-style: italic; }
.break > * { background: #eee; font-style: italic; }
.clash { color: #b00018; font-weight: bold; outline: 1.5pt solid #b00018; outline-offset: -1.5pt; }
.people th + th { width: 7em; }
.grid, .slip table { table-layout: fixed; }
.grid + .grid { margin-top: 8mm; }
.grid th, .grid td { border-left: .5pt solid #999; border-right: .5pt solid #999; }
.grid thead th { border-top: .5pt solid #999; }
.grid .break td { text-align: center; }
.wide { page: wide; }
.wide table { font-size: 8.5pt; }
.wide .time { width: 6.6em; }
.wide th, .wide td { padding: 1mm; }
.slips { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 3mm; padding: 0 .5mm; }
.slip { padding: 4mm; border: .7pt dashed #555; }
.slip th, .slip td { padding: .8mm 2mm .8mm 0; }
.slip tbody th { width: 7.6em; }
.slip tr:last-child > * { border: 0; }
.list tbody > tr > * { padding-block: 1.8mm; }
.notes { width: 35%; }
nav a { margin-right: 6mm; }
@media screen {
  body { max-width: 280mm; margin: 8mm auto; padding: 0 5mm; }
  section { margin-top: 12mm; }
}
@media print {
  nav { display: none; }
  section + section, .grid + .grid { margin-top: 0; break-before: page; }
}
)css";

} // namespace unitshop::detail::handouts
