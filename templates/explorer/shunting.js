// Trying a shunting move at another time. The windows and what lies between them come ready from
// the program: this only looks a time up in those lists.

const plannedMoves = new Map(
  data.moves.flatMap((move) =>
    move.holders ? holdersOf(move).map((holder) => [holder, move]) : [],
  ),
);
const handle = byId("handle");
let wantedMove = null; // the last one asked for; unpacking takes a moment

// A window is [earliest, latest, the holder that opens it, the one that closes it].
const windowAt = ({ windows, time }) =>
  windows.find(([first, last]) => first <= time && time <= last);

function blockersOf({ obstacles, time }) {
  const here = obstacles.filter(([start, end]) => start < time && time < end);
  return [...new Set(here.map(([, , number]) => data.holders[number]))];
}

// The partner or colleague that the move would overtake at this time.
function overtaken({ earliest, latest, time }) {
  if (time < earliest[0]) return word("stays_after", data.holders[earliest[1]]);
  return time > latest[0] && word("stays_before", data.holders[latest[1]]);
}

function windowBands({ move, windows }) {
  const columns = move.legs[0].columns.map((number) => data.columns[number]);
  return windows.flatMap(([first, last]) => [
    band("window", first, last),
    ...columns.map((column) => band("window own", first, last, column)),
  ]);
}

async function ghostOf(leg) {
  const { start, end, svgs } = await unpack(leg.stamp).json();
  return data.panels.flatMap((panel, index) => {
    if (!svgs[index]) return [];
    const svg = cutOut(svgs[index], panel, 0, lengthOf(end - start));
    svg.querySelector(":scope > rect").remove(); // the paper
    return [placed(svg, { top: lengthOf(leg.offset + start) })];
  });
}

async function leewayOf(move) {
  const leeway = await unpack(move.leeway).json(),
    shared = await unpack(leeway.shared).json();
  const working = move.holders && holdersOf(move)[0].working;
  const strangers = shared.filter(([, , number]) => data.holders[number].working !== working);
  return { ...leeway, obstacles: [...strangers, ...leeway.own] };
}

function windowRow([first, last, opener, closer]) {
  const bounds = joined(
    opener !== null && word("after", data.holders[opener]),
    closer !== null && word("before", data.holders[closer]),
  );
  return listRow(
    () => moveTo(first, { scroll: true }),
    element("span", {}, element("b", {}, `${clock(first)}–${clock(last)}`), element("br"), bounds),
    element("time", {}, duration(last - first)),
  );
}

// A move that is not in the timetable starts in the first window in view.
function firstTime(move, windows) {
  const { start, end } = inView(),
    from = start + (end - start) / 5;
  const open = windows.find(([first, last]) => last >= from && first < end);
  return move.time ?? Math.max(open?.[0] ?? 0, Math.ceil(from / SECOND) * SECOND);
}

async function tryMove(move, { time, scroll = true } = {}) {
  wantedMove = move;
  const [leeway, ...ghosts] = await Promise.all([leewayOf(move), ...move.legs.map(ghostOf)]);
  if (wantedMove !== move) return;
  time ??= firstTime(move, leeway.windows);
  Object.assign(state, { holder: null, conflict: null, trial: { move, time, ...leeway } });
  handle.ariaLabel = move.name;
  byId("trial").replaceChildren(...ghosts.flat());
  byId("legs").textContent = joined(move.text, word("days", move));
  byId("window-count").textContent = word("windows", { count: leeway.windows.length });
  byId("windows").replaceChildren(...leeway.windows.map(windowRow));
  byId("move-back").hidden = !move.holders;
  showTab("shunting");
  showChoice();
  moveTo(time, { scroll });
}

function endTrial() {
  wantedMove = state.trial = null;
  if (document.activeElement.closest("#handle, #attempt")) viewport.focus();
  byId("trial").replaceChildren();
  showChoice();
}

function verdictDetails(trial, window) {
  const { time, move } = trial,
    shift = time - move.time;
  const rows = overtaken(trial) ? [] : blockersOf(trial).map((holder) => holderRow(holder));
  const lines = [
    window &&
      word("spare", { earlier: duration(time - window[0]), later: duration(window[1] - time) }),
    overtaken(trial),
    shift && word(shift > 0 ? "later" : "earlier", { time: duration(Math.abs(shift)) }),
    rows.length && word("blocked", { names: "" }),
  ];
  return [
    ...lines.filter(Boolean).map((line) => element("p", {}, line)),
    element("ul", { className: "rows" }, ...rows),
  ];
}

// The list follows the move, but stays put under a row that is being clicked.
function markWindow(trial) {
  const list = byId("windows"),
    window = windowAt(trial);
  trial.windows.forEach((each, index) => (list.children[index].ariaCurrent = each === window));
  const near = list.children[trial.windows.findLastIndex(([first]) => first <= trial.time)];
  if (near && !list.matches(":hover")) list.scrollTop = near.offsetTop - near.offsetHeight;
}

function showVerdict(trial) {
  const window = windowAt(trial),
    { time, move } = trial;
  const names = [...new Set(blockersOf(trial).map(({ name }) => name))].join(", ");
  const verdict = window ? word("fits") : overtaken(trial) || word("blocked", { names });
  const short = word(window ? "fits" : "does_not_fit");
  handle.replaceChildren(element("b", {}, clock(time)), short);
  Object.assign(handle, {
    title: joined(move.name, verdict),
    ariaValueMin: data.start / SECOND,
    ariaValueMax: data.end / SECOND,
    ariaValueNow: time / SECOND,
    ariaValueText: joined(clock(time), verdict),
  });
  const title = element("h2", {}, `${clock(time)}: ${short}`);
  byId("verdict").replaceChildren(title, ...verdictDetails(trial, window));
  for (const id of ["board", "verdict"]) byId(id).classList.toggle("fits", Boolean(window));
  markWindow(trial);
  byId("previous-window").disabled = !nextWindow(-1);
  byId("next-window").disabled = !nextWindow(1);
}

function moveTo(time, { scroll = false } = {}) {
  const { trial } = state;
  trial.time = clamp(Math.round(time / SECOND) * SECOND, data.start, data.end - SECOND);
  for (const each of [byId("trial"), handle]) placed(each, { top: yOf(trial.time) });
  handle.classList.toggle("at-top", trial.time < data.start + timeIn(30));
  Object.assign(byId("move-time"), { value: clock(trial.time), ariaInvalid: false });
  showVerdict(trial);
  lightUp();
  if (scroll)
    reveal(
      trial.time,
      trial.time + MINUTE,
      trial.move.legs.flatMap((leg) => leg.columns),
    );
  announce("trial");
}

function nextWindow(step) {
  const { windows, time } = state.trial;
  return step > 0
    ? windows.find(([first]) => first > time)
    : windows.findLast(([, last]) => last < time);
}

// To the nearer end of the next window, which is the smallest change.
function stepWindow(step) {
  const window = nextWindow(step);
  if (window) moveTo(window[step > 0 ? 0 : 1], { scroll: true });
}

function typedTime(text) {
  const found = /^(\d{1,2})[:.]?([0-5]\d)(?:[:.]([0-5]\d))?$/.exec(text.trim());
  const time = found ? found[1] * HOUR + found[2] * MINUTE + (found[3] ?? 0) * SECOND : NaN;
  return [time, time + DAY].find((each) => data.start <= each && each < data.end);
}

function listMoves() {
  const option = (move) => {
    const disabled = !move.legs.length,
      note = disabled ? word("not_alone") : move.legs.length === 1 && move.text;
    const text = move.holders ? `${shortClock(move.time)} ${move.name}` : joined(move.name, note);
    return element("option", { value: data.moves.indexOf(move), disabled }, text);
  };
  const group = (key, moves) =>
    moves.length ? element("optgroup", { label: word(key) }, ...moves.map(option)) : "";
  byId("move").append(
    new Option(word(data.moves.length ? "no_move" : "no_moves"), -1),
    group(
      "declared_moves",
      data.moves.filter((move) => !move.holders),
    ),
    group(
      "planned_moves",
      data.moves.filter((move) => move.holders),
    ),
  );
  if (!data.moves.length) byId("shunting-help").textContent = word("how_to_declare");
}

const focusHandle = () => handle.focus({ preventScroll: true });
const moveBack = () => moveTo(state.trial.move.time ?? state.trial.time, { scroll: true });

listMoves();
byId("move").onchange = ({ target }) =>
  target.value < 0 ? endTrial() : tryMove(data.moves[target.value]);
byId("move-time").onchange = ({ target }) => {
  const time = typedTime(target.value);
  if (time === undefined) target.ariaInvalid = true;
  else moveTo(time, { scroll: true });
};
byId("previous-window").onclick = () => stepWindow(-1);
byId("next-window").onclick = () => stepWindow(1);
byId("move-back").onclick = moveBack;
byId("move-end").onclick = endTrial;
on("choice", () => {
  byId("move").value = data.moves.indexOf(state.trial?.move);
  byId("attempt").hidden = handle.hidden = !state.trial;
  byId("shunting-help").hidden = Boolean(state.trial);
});
