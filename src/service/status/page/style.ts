import { Html } from "./html.js";

export const STYLE = new Html(`<style>
:root { color-scheme: light dark; --ink: #1c2430; --dim: #5d6878; --line: #e1e5eb; --paper: #f3f5f8; --card: #fff;
  --good: #1a7f4b; --busy: #2563c9; --warn: #a85d00; --bad: #c42b2b; --quiet: #6b7585; --mono: ui-monospace, monospace }
@media (prefers-color-scheme: dark) { :root { --ink: #e4e8ee; --dim: #9aa5b4; --line: #2e3642; --paper: #12161c; --card: #1a2028;
  --good: #4cc38a; --busy: #6ea8fe; --warn: #f0a640; --bad: #ff7b72; --quiet: #8b95a5 } }
body { margin: 0 auto; padding: 18px 20px 24px; max-width: 1180px; font: 14px/1.45 system-ui, sans-serif; color: var(--ink);
  background: var(--paper); font-variant-numeric: tabular-nums }
header { display: flex; flex-wrap: wrap; gap: 2px 18px; align-items: baseline } header h1 { margin-right: auto }
h1 { margin: 0; font-size: 22px; letter-spacing: -.02em } h2 { margin: 0 0 8px; font-size: 15px } p { margin: 0 }
header p, th, small, .none, .hours, .legend, .id, summary { color: var(--dim) }
section { min-width: 0; margin-top: 12px; padding: 14px 18px; background: var(--card); border: 1px solid var(--line); border-radius: 10px }
.pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(440px, 100%), 1fr)); column-gap: 12px }
code, .id { font: 12px var(--mono) } code { padding: 1px 5px; border-radius: 4px; background: var(--paper); color: var(--ink) }

.arrived, .accepted, .ok { --tone: var(--good) } .waiting, .queued, .sent { --tone: var(--busy) }
.warning, .late, .failing { --tone: var(--warn) } .upcoming, .skipped, .idle, .cancelled { --tone: var(--quiet) }
.critical, .missed, .parked, .rejected, .doubt { --tone: var(--bad) }
.state { color: var(--tone); font-weight: 600; white-space: nowrap }
header .state::before { content: "●"; margin-right: 6px }

#alarms { border-top: 4px solid var(--tone) } #alarms h2 { color: var(--tone); font-size: 18px } #alarms h2:last-child { margin: 0 }
small { margin-left: 6px; font-size: 14px; font-weight: 400; white-space: nowrap }
article { display: grid; grid-template-columns: 300px minmax(0, 1fr); gap: 4px 16px; padding: 10px 0; border-top: 1px solid var(--line) }
article:last-child { padding-bottom: 0 } article div { overflow-wrap: anywhere }
h3 { display: flex; gap: 10px; align-items: baseline; margin: 0; font-size: 14px }
.badge { flex: none; width: 74px; border-radius: 10px; font: 700 10px/20px system-ui, sans-serif; letter-spacing: .05em; text-align: center;
  text-transform: uppercase; color: var(--tone); box-shadow: inset 0 0 0 1px var(--tone) }
article.critical .badge { color: var(--card); background: var(--tone) }
ul { margin: 0; padding: 0; list-style: none } li, details { margin-bottom: 3px } .id { display: inline-block; user-select: all }
.next { color: var(--dim) } .next b { margin-right: 4px; color: var(--tone) } summary { cursor: pointer }

table { width: 100%; border-collapse: collapse } th { text-align: left; font-size: 12px; font-weight: 500 }
th, td { padding: 5px 14px 5px 0; vertical-align: baseline } td { border-top: 1px solid var(--line); overflow-wrap: anywhere }
th:last-child, td:last-child { padding-right: 0 }
.wide td:not(:last-child, [data-label=File], [data-label=Alarm]), .day td { white-space: nowrap }

.day td, .day th { vertical-align: middle } .day td:last-child { width: 100% }
.track, .hours { position: relative; height: 22px } .hours { font-size: 12px; line-height: 22px }
.track > *, .hours > *, .now { position: absolute }
.window { top: 9px; height: 4px; border-radius: 2px; background: var(--tone); opacity: .3 }
.mark { top: 3px; width: 15px; height: 16px; margin-left: -1px; border-radius: 4px; background: var(--tone); color: var(--card);
  font: 700 11px/16px system-ui, sans-serif; text-align: center }
.mark.upcoming, .mark.skipped { background: var(--card); color: var(--tone); box-shadow: inset 0 0 0 1px var(--tone) }
.mark.late, .mark.missed { z-index: 1 }
.now { top: -6px; bottom: -5px; border-left: 1px dashed var(--ink) }
.legend { display: flex; flex-wrap: wrap; gap: 4px 16px; margin-top: 8px; font-size: 12px } .legend .mark { display: inline-block; margin: 0 6px 0 0 }
#flow { display: flex; flex-direction: column }
.plot { position: relative; display: flex; flex: 1 0 110px; align-items: flex-end; margin-top: 14px; border-bottom: 1px solid var(--line) }
.plot i { flex: 1; margin-right: 2px; border-radius: 2px 2px 0 0; background: var(--busy) } .plot .now { bottom: 0 }

@media (max-width: 1060px) {
  .day tr { display: flex; flex-wrap: wrap; border-top: 1px solid var(--line) } .day tr:first-child, .day td { border: 0 }
  .day th:not(:last-child) { display: none } .day th { width: 100%; padding: 0 } .day td { padding-bottom: 0 }
  .day td:nth-child(2) { color: var(--dim) } .day td.state { margin-left: auto; padding-right: 0 } .day td:last-child { padding: 0 0 5px }
  .track .now { top: 0; bottom: 0 }
}
@media (max-width: 760px) {
  body { padding: 12px 10px } section { padding: 12px } header { padding: 0 4px }
  article { grid-template-columns: minmax(0, 1fr) } small { display: block; margin: 0 } th, td { padding-right: 8px }
  .wide tr:first-child, .wide td:empty, .hours span:nth-child(even) { display: none }
  .wide tr { display: flex; flex-wrap: wrap; gap: 0 14px; padding: 6px 0; border-top: 1px solid var(--line) }
  table.wide tr td[data-label] { padding: 0; border: 0; white-space: normal }
  .wide td::before { content: attr(data-label) " "; color: var(--dim); font-size: 12px }
  .many .mark { width: 1.7%; margin: 0; border-radius: 2px; font-size: 0 } .many :is(.late, .missed) { top: 0; height: 22px }
  .plot i { margin-right: 1px }
}
</style>`);
