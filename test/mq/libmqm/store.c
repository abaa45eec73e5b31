/* The messages on disk, and the open unit of work. */
#include "libmqm.h"

Message *messages;
long message_count, unit_count;

static int log_fd = -1, watch_fd = -1;
static off_t replayed;
static Queue queues[64];
static int queue_count;
static char *unit;
static size_t unit_size;

void open_log(const char *owner) {
  const char *path = strcmp(owner, "QM1") ? in_folder("log.", owner) : in_folder("log", "");
  log_fd = open(path, O_RDWR | O_CREAT | O_APPEND, 0600);
  watch_fd = inotify_init1(IN_NONBLOCK);
  inotify_add_watch(watch_fd, path, IN_MODIFY);
}

/* As a queue manager does, it ends the wait as soon as anything is committed. */
void await_commit(int ms) {
  char events[4096];
  poll(&(struct pollfd){watch_fd, POLLIN}, 1, ms);
  while (read(watch_fd, events, sizeof events) > 0) continue;
}

Queue *queue_named(const char *name) {
  for (int at = 0; at < queue_count; at++)
    if (!strcmp(queues[at].name, name)) return &queues[at];
  strcpy(queues[queue_count].name, name);
  return &queues[queue_count++];
}

static void apply(Op *op, off_t data) {
  if (op->taken >= 0) {
    if (messages[op->taken].state != GONE) messages[op->taken].queue->depth--;
    messages[op->taken].state = GONE;
    return;
  }
  if ((message_count & (message_count - 1)) == 0) messages = realloc(messages, (message_count * 2 + 1) * sizeof *messages);
  Queue *queue = queue_named(op->queue);
  messages[message_count++] = (Message){*op, queue, data, THERE};
  queue->depth++;
}

/* Catches up with what any process has committed. */
void replay(void) {
  struct stat file;
  size_t size;
  fstat(log_fd, &file);
  while (pread(log_fd, &size, sizeof size, replayed) == sizeof size && replayed + (off_t)(sizeof size + size) <= file.st_size) {
    off_t at = replayed + sizeof size;
    for (replayed = at + size; at < replayed;) {
      Op op;
      if (pread(log_fd, &op, sizeof op, at) != sizeof op) abort();
      apply(&op, at + sizeof op);
      at += sizeof op + op.length;
    }
  }
}

void read_data(Message *message, void *buffer) {
  if (pread(log_fd, buffer, message->op.length, message->data) != message->op.length) abort();
}

static void add_to_unit(Op *op, const void *bytes) {
  unit = realloc(unit, sizeof(size_t) + unit_size + sizeof *op + op->length);
  char *end = mempcpy(unit + sizeof(size_t) + unit_size, op, sizeof *op);
  if (op->length > 0) memcpy(end, bytes, op->length);
  unit_size += sizeof *op + op->length;
  unit_count++;
}

void take(Message *message) {
  message->state = GOT;
  add_to_unit(&(Op){.taken = message - messages}, "");
}

void add(Queue *queue, MQMD *md, MQLONG length, const void *bytes) {
  Op op = {.taken = -1, .length = length, .md = *md};
  strcpy(op.queue, queue->name);
  add_to_unit(&op, bytes);
  queue->uncommitted++;
}

static void end_unit(void) {
  for (int at = 0; at < queue_count; at++) queues[at].uncommitted = 0;
  unit_size = unit_count = 0;
}

MQLONG back(void) {
  for (long index = 0; index < message_count; index++)
    if (messages[index].state == GOT) messages[index].state = THERE, messages[index].op.md.BackoutCount++;
  for (int index = 0; index < handle_count; index++) handles[index].from = 0;
  end_unit();
  return MQRC_NONE;
}

MQLONG commit(void) {
  if (unit_size == 0) return MQRC_NONE;
  memcpy(unit, &unit_size, sizeof unit_size);
  ssize_t total = sizeof unit_size + unit_size;
  if (write(log_fd, unit, total) != total || fdatasync(log_fd) != 0) return back(), MQRC_BACKED_OUT;
  end_unit();
  replay();
  return MQRC_NONE;
}
