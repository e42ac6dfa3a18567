// Listens to the event stream, loses the connection after its first frame, and
// prints the event that happened before it was back.
import { EventSource } from "eventsource";

const [url, token] = process.argv.slice(2);
const authorization = { Authorization: `Bearer ${token}` };
let connections = 0;

async function connect(address, init) {
  const response = await fetch(address, { ...init, headers: { ...init.headers, ...authorization } });
  if (++connections > 1) {
    return response;
  }
  const reader = response.body.getReader();
  const firstFrame = await reader.read();
  await reader.cancel();
  await fetch(`${url}/api/v1/records/launch?workspace=spring`, { method: "PATCH", headers: authorization, body: '{"title": "Missed"}' });
  return new Response(firstFrame.value, response);
}

const source = new EventSource(`${url}/api/v1/events`, { fetch: connect });
const giveUp = setTimeout(() => source.close(), 20_000);
source.addEventListener("saved", (event) => {
  console.log(JSON.parse(event.data).data.records[0].path);
  clearTimeout(giveUp);
  source.close();
});
