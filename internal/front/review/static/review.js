// Every page works without this. It adds local times, and news from the event stream.
"use strict";

const main = document.querySelector("main");
const localTime = new Intl.DateTimeFormat(undefined, {
  year: "numeric", month: "short", day: "numeric", hour: "numeric", minute: "2-digit",
});

function showLocalTimes(root) {
  for (const time of root.querySelectorAll("time")) {
    time.title = time.textContent;
    time.textContent = localTime.format(new Date(time.dateTime));
  }
}

// The offset is that of the chosen day, which may be past a change of the clocks. It goes in the next input.
function readAsLocalTime(input) {
  input.form.querySelectorAll(".zone").forEach((zone) => (zone.textContent = localTime.resolvedOptions().timeZone.replaceAll("_", " ")));
  input.form.addEventListener("submit", () => {
    const east = -new Date(input.value).getTimezoneOffset();
    const two = (n) => String(Math.floor(n)).padStart(2, "0");
    input.nextElementSibling.value = `${east < 0 ? "-" : "+"}${two(Math.abs(east) / 60)}:${two(Math.abs(east) % 60)}`;
  });
}

// A picture that the site lacks is worth a reviewer's notice, and a browser's broken icon says little.
function nameMissingPictures() {
  for (const picture of main.querySelectorAll(".prose img")) {
    const name = () => {
      const note = document.createElement("span");
      note.className = "elsewhere";
      note.textContent = `Picture not found: ${picture.alt}`;
      picture.replaceWith(note);
    };
    picture.addEventListener("error", name);
    if (picture.complete && picture.naturalWidth === 0) picture.decode().catch(name);
  }
}

async function refreshOverview() {
  const response = await fetch(location.href);
  if (response.status === 401) location.reload();
  if (!response.ok) return;
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  showLocalTimes(page);
  const fresh = page.querySelectorAll("[data-refresh]");
  main.querySelectorAll("[data-refresh]").forEach((part, i) => {
    if (part.isEqualNode(fresh[i])) return;
    const focused = part.contains(document.activeElement) && document.activeElement.href;
    part.replaceWith(fresh[i]);
    [...fresh[i].querySelectorAll("a")].find((link) => link.href === focused)?.focus();
  });
}

// A burst of events makes one request at a time, and one more after the last.
let refreshing = false, again = false;
async function refreshSoon() {
  again = true;
  if (refreshing) return;
  refreshing = true;
  while (again) {
    again = false;
    await refreshOverview().catch(() => {}); // the stream reconnects, and events follow
    await new Promise((wake) => setTimeout(wake, 500));
  }
  refreshing = false;
}

// A workspace's page never changes under its reader, who approves what it shows.
function hear(event) {
  const workspace = main.dataset.workspace;
  if (!workspace) {
    refreshSoon();
  } else if (event.type === "missed" || JSON.parse(event.data).data.workspace === workspace) {
    main.querySelector(".changed p").hidden = false;
  }
}

// A browser allows few connections to one server, so hidden tabs give theirs up.
function listen() {
  const address = new URL(main.dataset.events, location);
  let source;
  const connect = () => {
    source?.close();
    if (document.hidden) return;
    source = new EventSource(address);
    source.onerror = () => source.readyState === EventSource.CLOSED && !main.dataset.workspace && refreshSoon();
    for (const type of main.dataset.types.split(" ")) {
      source.addEventListener(type, (event) => {
        address.searchParams.set("after", event.lastEventId);
        hear(event);
      });
    }
  };
  document.addEventListener("visibilitychange", connect);
  connect();
}

showLocalTimes(document);
document.querySelectorAll("input[type=datetime-local]").forEach(readAsLocalTime);
nameMissingPictures();
if (main.dataset.events) listen();
// The server's health changes without an event.
if (main.querySelector("[data-refresh]")) setInterval(() => document.hidden || refreshSoon(), 60_000);
