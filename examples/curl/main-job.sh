#!/bin/sh
# From an empty server to a requirement that is partly met. Running it again changes nothing.
set -eu

call() {
  curl --silent --show-error --fail-with-body "${MUSTER_SERVER:-http://127.0.0.1:7410}/muster.v1.$1" \
    ${MUSTER_TOKEN:+--oauth2-bearer "$MUSTER_TOKEN"} --header 'Content-Type: application/json' --data "$2"
  echo
}

call CatalogService/Commit '{"changes": [
  {"create": {"resourceItem": {"key": "OIL-10W40", "name": "Engine oil"}}},
  {"create": {"location": {"key": "hangar-2", "name": "Hangar 2"}}}]}'

call TaskService/Commit '{"changes": [{"create": {"requiredResourceByResourceItem": {
  "key": "WO-7/oil", "name": "Oil for WO-7", "resourceItem": "resource_item/OIL-10W40",
  "requiredQuantity": {"value": "5", "unit": "LTR"}}}}]}'

call ResourceService/Commit '{"changes": [{"create": {"managedResourceByResourceItem": {
  "key": "oil@h2", "name": "Oil in hangar 2", "item": "resource_item/OIL-10W40",
  "location": "location/hangar-2", "unit": "LTR"}}}]}'

written=$(call ResourceService/RecordEvents '{"events": [
  {"key": "GR-1", "resource": "managed_resource/oil@h2", "direction": "DIRECTION_INCREASE",
   "quantity": {"value": "20", "unit": "LTR"}, "time": "2026-03-01T08:00:00Z"},
  {"key": "GI-1", "resource": "managed_resource/oil@h2", "direction": "DIRECTION_DECREASE",
   "quantity": {"value": "1500", "unit": "MLT"}, "requirement": "required_resource/WO-7/oil"}]}') || failed=$?
echo "$written"
[ -z "${failed-}" ] || exit "$failed"

call ResourceService/GetAvailability '{"resource": "managed_resource/oil@h2"}'

# With the write's cursor, the answer waits until the task service has heard of it.
cursor=$(echo "$written" | sed 's/.*"cursor":"\([^"]*\)".*/\1/')
call TaskService/GetFulfilment '{"requiredResource": "required_resource/WO-7/oil", "cursor": "'"$cursor"'"}'
