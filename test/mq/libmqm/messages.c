/* Getting and putting, within MQ's limits. */
#include "libmqm.h"

static int matches(const MQBYTE *wanted, const MQBYTE *id) { return !memcmp(wanted, MQMI_NONE, 24) || !memcmp(wanted, id, 24); }

static int has_more(Message *message) { return (message->op.md.MsgFlags & (MQMF_SEGMENT | MQMF_LAST_SEGMENT)) == MQMF_SEGMENT; }

/* Segments may lie in any order, and among other messages. */
static Message *next_segment(Message *before) {
  MQMD *md = &before->op.md;
  for (Message *each = messages; each < messages + message_count; each++)
    if (each->state == THERE && each->queue == before->queue && !memcmp(each->op.md.GroupId, md->GroupId, 24) &&
        each->op.md.MsgSeqNumber == md->MsgSeqNumber && each->op.md.Offset == md->Offset + before->op.length && each != before)
      return each;
  return NULL;
}

static int starts_whole(Message *message) {
  if (message->op.md.Offset != 0) return 0;
  while (message && has_more(message)) message = next_segment(message);
  return message != NULL;
}

static Message *find(Handle *handle, MQMD *md, MQGMO *gmo) {
  for (long index = handle->from; index < message_count; index++) {
    Message *message = &messages[index];
    int candidate = message->state == THERE && message->queue == handle->queue;
    if (!candidate && index == handle->from) handle->from++;
    if (candidate && (!(gmo->MatchOptions & MQMO_MATCH_MSG_ID) || matches(md->MsgId, message->op.md.MsgId)) &&
        (!(gmo->MatchOptions & MQMO_MATCH_CORREL_ID) || matches(md->CorrelId, message->op.md.CorrelId)) &&
        (!(gmo->Options & MQGMO_COMPLETE_MSG) || starts_whole(message)))
      return message;
  }
  return NULL;
}

/* Joins segments for as long as they agree in CCSID, and warns if that is not to the end. Each counts against MAXUMSGS. */
static MQLONG hand_over(Message *first, int join, MQMD *md, MQLONG room, char *buffer, PMQLONG length) {
  Message *last = first, *next;
  long count = 1;
  for (*length = first->op.length; join && has_more(last); last = next, count++) {
    if ((next = next_segment(last))->op.md.CodedCharSetId != first->op.md.CodedCharSetId) break;
    *length += next->op.length;
  }
  *md = first->op.md;
  md->MsgFlags |= last->op.md.MsgFlags;
  if (*length > room) return MQRC_TRUNCATED_MSG_FAILED;
  if (unit_count + count > manager.max_unit) return MQRC_SYNCPOINT_LIMIT_REACHED;
  for (Message *each = first; each; each = each == last ? NULL : next_segment(each)) {
    read_data(each, buffer);
    buffer += each->op.length;
    take(each);
  }
  return join && has_more(last) ? MQRC_INCONSISTENT_CCSIDS : MQRC_NONE;
}

static long now_ms(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

MQLONG get(Handle *handle, MQMD *md, MQGMO *gmo, MQLONG room, char *buffer, PMQLONG length) {
  int join = (gmo->Options & MQGMO_COMPLETE_MSG) != 0;
  if (gmo->Options & (MQGMO_CONVERT | MQGMO_ACCEPT_TRUNCATED_MSG | MQGMO_LOGICAL_ORDER)) return MQRC_OPTIONS_ERROR; /* Not modelled. */
  if (join && manager.zos) return MQRC_OPTIONS_ERROR;
  if (!(handle->options & (MQOO_INPUT_EXCLUSIVE | MQOO_INPUT_SHARED))) return MQRC_NOT_OPEN_FOR_INPUT;
  if (room > manager.channel_length) return MQRC_DATA_LENGTH_ERROR; /* It is the buffer's length that counts. */
  if (handle->no_get) return MQRC_GET_INHIBITED;
  Message *message = find(handle, md, gmo);
  for (long until = now_ms() + gmo->WaitInterval, left; !message;) {
    replay();
    if ((message = find(handle, md, gmo))) break;
    if (!(gmo->Options & MQGMO_WAIT) || (left = until - now_ms()) <= 0) return MQRC_NO_MSG_AVAILABLE;
    await_commit(left);
  }
  MQLONG reason = hand_over(message, join, md, room, buffer, length);
  return reason || gmo->Options & MQGMO_SYNCPOINT ? reason : commit();
}

/* Puts that are not yet committed take up room too. */
static int is_full(Queue *queue, long max_depth) {
  if (unit_count == 0 || queue->depth + queue->uncommitted >= max_depth) replay();
  return queue->depth + queue->uncommitted >= max_depth;
}

static void stamp(MQMD *md, MQPMO *pmo) {
  static long serial;
  long id[3] = {time(NULL), getpid(), ++serial};
  char text[17];
  if (pmo->Options & MQPMO_NEW_MSG_ID || !memcmp(md->MsgId, MQMI_NONE, 24)) memcpy(md->MsgId, id, 24);
  strftime(text, sizeof text, "%Y%m%d%H%M%S00", gmtime(&id[0]));
  memcpy(md->PutDate, text, 8);
  memcpy(md->PutTime, text + 8, 8);
}

MQLONG put(Handle *handle, MQMD *md, MQPMO *pmo, MQLONG length, void *buffer) {
  if (!(handle->options & MQOO_OUTPUT)) return MQRC_NOT_OPEN_FOR_OUTPUT;
  if (length > manager.channel_length) return MQRC_DATA_LENGTH_ERROR;
  if (handle->no_put) return MQRC_PUT_INHIBITED;
  if (length > handle->max_length) return MQRC_MSG_TOO_BIG_FOR_Q;
  if (length > manager.max_length) return MQRC_MSG_TOO_BIG_FOR_Q_MGR;
  if (unit_count >= manager.max_unit) return MQRC_SYNCPOINT_LIMIT_REACHED;
  Queue *queue = handle->instances ? queue_named(item(handle->instances, handle->bound ? 0 : handle->turn++)) : handle->queue;
  if (is_full(queue, handle->max_depth)) return MQRC_Q_FULL;
  stamp(md, pmo);
  add(queue, md, length, buffer);
  return pmo->Options & MQPMO_SYNCPOINT ? MQRC_NONE : commit();
}
