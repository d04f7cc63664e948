// The station's page. It draws the state that the station sends and passes on what is typed.
// Text from the station goes into the page as text, never as markup.

/**
 * @typedef {{number: number, bay: number, verdict: string, serial: string, cause: ?string,
 *   proven: ?string, aspects: ?string, remark: ?string, caution: ?string, trouble: ?string,
 *   report: boolean}} Result
 * @typedef {{number: number, place: number, count: number, text: string, unit: ?string,
 *   expected: ?string, glass: ?string}} Question
 * @typedef {{rig: string, phase: string, serial: ?string, suite: ?string, fraction: number,
 *   question: ?Question, result: ?Result, warning: ?string, check_due: ?string}} Bay
 * @typedef {{decision: string, closed: boolean, grounds: string, sample: number, left: number,
 *   inconclusive: number, units: number, first_pass: number, final_pass: number,
 *   unseen: Record<string, number>, minor: ?object, held: number, warnings: string[]}} Lot
 * @typedef {{module: string, plan: string, bus: ?string, variant: ?string, operator: ?string,
 *   simulated: boolean, auto_serial: boolean, lot_name: ?string, lot: ?Lot,
 *   counts: Record<string, number>, defects_by_hand: number, bays: Bay[], recent: Result[]}} State
 */

const POLL_BUSY_MS = 120;
const POLL_IDLE_MS = 600;
const GIVE_UP_MS = 4000;
// After an answer, its rig keeps the keyboard this long, for its next question.
const HOLD_MS = 2000;
const MOST_COLUMNS = 3;
const WIDE_PICTURE = 3;

// Letters are never keys by themselves, as a scanner types them.
/** @type {Record<string, string>} */
const KEYS = {
  Escape: "/abort", F2: "/report", F3: "/minor", F4: "/retest", F6: "/defect", F7: "/skip",
  F8: "/yes", F9: "/no", F10: "/lot-report",
};
const TAKE_TYPED_TEXT = ["/yes", "/no", "/skip", "/reading", "/defect", "/minor"];
/** @type {Record<string, string>} */
const WORDS = { refused: "NOT STARTED", checked: "RIG CHECKED" };
/** @type {Record<string, number>} In screenfuls. */
const SCROLL_KEYS = { ArrowUp: -0.15, ArrowDown: 0.15, PageUp: -0.9, PageDown: 0.9 };

/** @param {string} selector @param {ParentNode} within */
const find = (selector, within = document) =>
  /** @type {HTMLElement} */ (within.querySelector(selector));

const input = /** @type {HTMLInputElement} */ (find("#line"));
const frame = /** @type {HTMLIFrameElement} */ (find("#report-frame"));

/** @type {?State} */
let state = null;
let chosen = Number(sessionStorage.getItem("bay"));
// The rig whose last scan was refused: its old verdict must not be read as the new unit's.
let refusedAt = -1;
let heldUntil = 0;
let requests = 0;
let timer = 0;
// Lines go one at a time, so that a quick second scan sees the rig that the first one chose.
let sending = Promise.resolve();

// An element with no text is hidden.
/** @param {HTMLElement} element @param {?string} text */
function setText(element, text) {
  if (element.textContent !== (text || "")) element.textContent = text;
  element.hidden = !text;
}

/** @param {string} tag @param {string} text */
function make(tag, text) {
  const element = document.createElement(tag);
  element.textContent = text;
  return element;
}

// Never rounded up to 100.
/** @param {number} part @param {number} whole */
function percent(part, whole) {
  return whole ? `${Math.min(100 * part / whole, part < whole ? 99.9 : 100).toFixed(1)} %` : "–";
}

/** @param {HTMLElement} element @param {?number} fraction */
function drawProgress(element, fraction) {
  element.hidden = fraction === null;
  element.setAttribute("value", String(fraction || 0));
}

/** @param {HTMLElement} figure @param {?string} source */
function drawPicture(figure, source) {
  const image = find("img", figure);
  figure.hidden = !source;
  if (source && image.getAttribute("src") !== source) image.setAttribute("src", source);
}

/** @param {HTMLElement} element @param {Question} question */
function drawQuestion(element, question) {
  const place = question.count ? `Question ${question.place} of ${question.count}` : null;
  setText(find(".place", element), place);
  setText(find(".text", element), question.text);
  drawPicture(find(".expected", element), question.expected);
  drawPicture(find(".glass", element), question.glass);
  find(".pictures", element).hidden = !question.expected;
  const picture = /** @type {HTMLImageElement} */ (find("img", element));
  const wide = picture.naturalWidth > WIDE_PICTURE * picture.naturalHeight;
  find(".pictures", element).classList.toggle("side-by-side", !wide);
  element.querySelectorAll(".yes-no")
    .forEach((button) => button.toggleAttribute("hidden", question.unit !== null));
  find(".reading", element).hidden = question.unit === null;
}

/** @param {HTMLElement} element @param {Bay} bay @param {?Result} result @param {string} idle */
function drawStatus(element, bay, result, idle) {
  const testing = bay.phase === "testing";
  const waiting = testing ? "TESTING" : idle;
  const word = result && (WORDS[result.verdict] || result.verdict.toUpperCase());
  setText(find(".word", element), result ? word : waiting);
  setText(find(".serial", element), result ? result.serial : bay.serial);
  setText(find(".cause", element), result ? result.cause : bay.suite);
  setText(find(".remark", element), result && result.remark);
  setText(find(".trouble", element), result && result.trouble);
  setText(find(".aspects", element), result && result.aspects);
  setText(find(".proven", element), result && result.proven);
  setText(find(".caution", element), result && result.caution);
  drawProgress(find("progress", element), testing ? bay.fraction : null);
}

/** @param {Bay} bay @param {number} index @param {Bay[]} bays */
function drawBay(bay, index, bays) {
  const element = /** @type {HTMLElement} */ (find("#bays").children[index]);
  if (index === refusedAt && bay.phase !== "idle") refusedAt = -1;
  const result = bay.phase === "idle" && index !== refusedAt ? bay.result : null;
  element.className = `bay ${result ? result.verdict : bay.phase}`;
  element.classList.toggle("chosen", index === chosen && bays.length > 1);
  element.dataset.bay = String(index);
  element.dataset.question = String(bay.question ? bay.question.number : 0);
  const unit = bay.question ? `, unit ${bay.serial}` : "";
  setText(find("h2", element), `Rig ${index + 1}: ${bay.rig}${unit}`);
  setText(find(".warning", element), bay.warning);
  const ready = bay.check_due ? "CHECK RIG" : "READY";
  const due = bay.phase === "idle" ? bay.check_due : null;
  setText(find(".due", element), due && `Put in the known-good unit and scan ${due}.`);
  find(".status", element).hidden = bay.question !== null;
  find(".question", element).hidden = bay.question === null;
  if (bay.question) drawQuestion(element, bay.question);
  else drawStatus(element, bay, result, index === refusedAt ? "NOT STARTED" : ready);
}

/** @param {Bay[]} bays */
function drawBays(bays) {
  const holder = find("#bays");
  if (holder.children.length !== bays.length) {
    const template = /** @type {HTMLTemplateElement} */ (find("#bay"));
    const rows = Math.ceil(bays.length / MOST_COLUMNS);
    holder.replaceChildren(...bays.map(() => template.content.cloneNode(true)));
    holder.style.setProperty("--columns", String(Math.ceil(bays.length / rows)));
  }
  bays.forEach(drawBay);
  find("#rig-keys").hidden = bays.length === 1;
}

/** @param {Lot} lot */
function lotHeadline(lot) {
  if (lot.decision !== "undecided") return lot.decision.toUpperCase();
  return lot.left ? `${lot.left} TO GO` : `RETEST ${lot.inconclusive + lot.held}`;
}

/** @param {?string} name @param {?Lot} lot */
function drawLot(name, lot) {
  find("#lot").hidden = !name;
  find("#lot-key").hidden = find("#lot-yields").hidden = !lot;
  setText(find("#lot-name"), lot && lot.closed ? `${name} (closed)` : name);
  setText(find("#lot-decision"), lot && lotHeadline(lot));
  setText(find("#lot-grounds"), lot ? lot.grounds : "No sampling plan; its units are kept.");
  const unseen = Object.entries(lot ? lot.unseen : {}).map((pair) => pair.join(" in "));
  setText(find("#lot-unseen"), unseen.length ? `Not seen: ${unseen.join(", ")}.` : null);
  find("#minor-key").hidden = !lot || !lot.minor;
  drawProgress(find("#lot-progress"), lot && 1 - lot.left / lot.sample);
  const warnings = lot ? lot.warnings : [];
  find("#lot-warnings").replaceChildren(...warnings.map((text) => make("li", text)));
  if (!lot) return;
  find("#lot-decision").className = lot.decision;
  setText(find("#lot-first"), percent(lot.first_pass, lot.units));
  setText(find("#lot-final"), percent(lot.final_pass, lot.units));
}

/** @param {Record<string, number>} counts @param {number} byHand */
function drawCounts(counts, byHand) {
  setText(find("#count-pass"), String(counts.pass));
  setText(find("#count-fail"), String(counts.fail));
  setText(find("#count-yield"), percent(counts.first_pass, counts.units));
  setText(find("#count-others"),
    `${counts.inconclusive} inconclusive, ${counts.error} aborted or in error` +
    (byHand ? `; defects by hand: ${byHand}` : ""));
}

/** @param {Result} result */
function recentItem(result) {
  const item = make("li", "");
  const button = item.appendChild(make("button", ""));
  button.dataset.line = `/report ${result.number}`;
  button.appendChild(make("b", result.verdict.toUpperCase())).className = result.verdict;
  button.append(make("span", result.serial));
  return item;
}

/** @param {Result[]} recent */
function drawRecent(recent) {
  const list = find("#recent");
  const shown = JSON.stringify(recent);
  if (list.dataset.shown !== shown) list.replaceChildren(...recent.map(recentItem));
  list.dataset.shown = shown;
}

/** @param {Bay} bay @param {boolean} autoSerial */
function hint({ question, phase }, autoSerial) {
  if (question && question.unit) return `the reading in ${question.unit}, then F8`;
  if (question) return "y or n, a note if you wish, then Enter";
  if (phase === "testing") return "wait for the verdict";
  return autoSerial ? "scan it, or Enter for the next number" : "scan it, or type it and Enter";
}

/** @param {State} now */
function drawPrompt(now) {
  const bay = now.bays[chosen];
  const rig = now.bays.length > 1 ? ` for rig ${chosen + 1}` : "";
  setText(find("#prompt"), `${bay.question ? "Answer" : "Serial"}${rig}`);
  input.placeholder = hint(bay, now.auto_serial);
}

function draw() {
  if (!state) return;
  if (!state.bays[chosen]) chosen = 0;
  document.title = `${state.module}: lcdbench station`;
  setText(find("#module"), state.module);
  const { plan, bus, variant, operator } = state;
  const setup = Object.entries({ plan, bus, variant, operator }).filter(([, value]) => value);
  setText(find("#setup"), setup.map((pair) => pair.join(" ")).join(", "));
  find("#simulated").hidden = !state.simulated;
  drawPrompt(state);
  drawBays(state.bays);
  drawLot(state.lot_name, state.lot);
  drawCounts(state.counts, state.defects_by_hand);
  drawRecent(state.recent);
}

/** @param {number} bay */
function choose(bay) {
  chosen = bay;
  sessionStorage.setItem("bay", String(bay));
}

// A question takes the keyboard; so does a free rig, from one that is busy.
/** @param {Bay[]} bays */
function followWork(bays) {
  const bay = bays[chosen];
  if (!bay || bay.question || input.value || Date.now() < heldUntil) return;
  let next = bays.findIndex((other) => other.question);
  if (next < 0 && bay.phase === "testing") next = bays.findIndex((other) => other.phase === "idle");
  if (next >= 0) choose(next);
}

/** @param {string} path @param {RequestInit} options */
async function request(path, options = {}) {
  const patience = new AbortController();
  setTimeout(() => patience.abort(), GIVE_UP_MS);
  const response = await fetch(path, { ...options, signal: patience.signal });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

async function poll() {
  clearTimeout(timer);
  const number = ++requests;
  const fresh = await request("state").catch(() => null);
  if (number === requests) receive(fresh);
}

/** @param {?State} fresh */
function receive(fresh) {
  find("#offline").hidden = fresh !== null;
  state = fresh;
  if (state) followWork(state.bays);
  draw();
  const busy = state && state.bays.some((bay) => bay.phase === "testing");
  timer = window.setTimeout(poll, busy ? POLL_BUSY_MS : POLL_IDLE_MS);
}

/** @param {?string} text @param {boolean} refused */
function notify(text, refused = false) {
  setText(find("#notice"), text && `${text}${text.endsWith("?") ? "" : "."}`);
  find("#notice").classList.toggle("refused", refused);
}

/** @param {?string} which A result's number, "lot", or null to close the report. */
function showReport(which) {
  find("#report").hidden = which === null;
  find("#bays").hidden = which !== null;
  if (which === null) return;
  frame.src = `report/${which}`;
  find("#report-link").setAttribute("href", frame.src);
}

// The chosen rig's result, or else the latest.
/** @param {string | undefined} number */
function showUnitReport(number) {
  const result = state && (state.bays[chosen].result || state.recent[0]);
  if (number) showReport(number);
  else if (result && result.report) showReport(String(result.number));
  else notify("There is no report yet");
}

/** @param {boolean} refused */
function markRefused(refused) {
  refusedAt = refused ? chosen : -1;
}

/** @param {string} line @param {number} question */
async function send(line, question) {
  const scanned = line !== "" && !line.startsWith("/") && !question;
  try {
    const reply = await request("input", {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify({ line, bay: chosen, question }),
    });
    if (line || reply.message) notify(reply.message, reply.refused);
    if (line) markRefused(scanned && reply.refused);
    if (question || line.startsWith("/")) heldUntil = Date.now() + HOLD_MS;
    choose(reply.bay);
  } catch (error) {
    markRefused(scanned);
    notify(`The station did not confirm "${line}". Look at the rig before you go on`, true);
  }
  await poll();
}

/** @param {string} line */
function act(line) {
  const [command, argument] = line.toLowerCase().split(" ");
  const reportOpen = !find("#report").hidden;
  const question = state && !reportOpen && state.bays[chosen].question;
  showReport(null);
  if (command === "/report") {
    if (argument || !reportOpen) showUnitReport(argument);
  } else if (command === "/lot-report") {
    showReport("lot");
  } else {
    sending = sending.then(() => send(line, question ? question.number : 0));
  }
}

/** @param {number} step */
function stepBay(step) {
  if (!state) return;
  choose((chosen + step + state.bays.length) % state.bays.length);
  heldUntil = Date.now() + HOLD_MS;
  draw();
}

// What was typed before a key is its note, or the reading: a scanner cannot press a key.
/** @param {string} key */
function press(key) {
  const question = state && state.bays[chosen].question;
  const command = key === "/yes" && question && question.unit ? "/reading" : key;
  const note = TAKE_TYPED_TEXT.includes(command) ? ` ${input.value}` : "";
  input.value = "";
  act(command + note);
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const reportOpen = !find("#report").hidden;
  if (event.ctrlKey || event.altKey || event.metaKey) return;
  input.focus();
  if (reportOpen && event.key === "Escape") {
    showReport(null);
  } else if (reportOpen && event.key in SCROLL_KEYS && frame.contentWindow) {
    frame.contentWindow.scrollBy(0, SCROLL_KEYS[event.key] * frame.clientHeight);
  } else if (event.key in KEYS) {
    if (!event.repeat) press(KEYS[event.key]);
  } else if (["ArrowLeft", "ArrowRight"].includes(event.key) && !input.value) {
    stepBay(event.key === "ArrowLeft" ? -1 : 1);
  } else if (event.key === "Enter" || (event.key === "Tab" && input.value)) {
    // Some scanners end with Tab. A pedal that is held down counts once.
    if (!event.repeat) submit();
  } else {
    return;
  }
  event.preventDefault();
}

function submit() {
  const line = input.value.trim();
  input.value = "";
  act(line);
}

/** @param {MouseEvent} event */
function onClick(event) {
  const target = /** @type {HTMLElement} */ (event.target);
  const bay = /** @type {?HTMLElement} */ (target.closest(".bay"));
  const button = /** @type {?HTMLElement} */ (target.closest("[data-line]"));
  if (bay) stepBay(Number(bay.dataset.bay) - chosen);
  if (button && button.dataset.line) press(button.dataset.line);
  input.focus();
}

function watchFocus() {
  if (document.activeElement === frame) input.focus();
  document.body.classList.toggle("unfocused", !document.hasFocus());
}

document.addEventListener("keydown", onKey);
document.addEventListener("click", onClick);
find("#form").addEventListener("submit", (event) => {
  event.preventDefault();
  submit();
});
document.addEventListener("load", draw, true);
window.setInterval(watchFocus, POLL_IDLE_MS);
poll();
