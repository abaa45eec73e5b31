/*
 * A stand-in for IBM's libmqm_r.so, so that the real ibmmq binding can be tested with no queue manager.
 *
 * The folder in MQ_STANDIN holds:
 *   log           every committed unit of work, each appended by one write
 *   NAME.queue    one for each queue that exists; it is also the lock for exclusive input
 *   fault.VERB    "SKIP ACTION TIMES": after SKIP calls in a process, do ACTION, TIMES times in all
 *   connected     the options of the last MQCONNX
 * A unit of work lives only in its process's memory, so it is backed out when the process dies.
 *
 * An ACTION is a reason code; "hang"; "lost", which does the verb and then reports a broken connection; or
 * "die-before" or "die-after", which kill this process and the dtclink that started it.
 */
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "cmqc.h"
#include "cmqxc.h"

/* A put, with `length` bytes after it, or the removal of the message at index `taken`. */
typedef struct { char queue[49]; long taken; MQLONG length; MQMD md; } Op;
typedef struct { Op op; off_t data; enum { THERE, GOT, GONE } state; } Message;
typedef struct { char queue[49]; MQLONG options; long from; } Handle;

static int log_fd = -1, broken;
static off_t replayed;
static Message *messages;
static long message_count;
static Handle handles[64];
static int handle_count;
static char *unit;
static size_t unit_size;

static const char *in_folder(const char *prefix, const char *suffix) {
  static char path[4096];
  snprintf(path, sizeof path, "%s/%s%s", getenv("MQ_STANDIN"), prefix, suffix);
  return path;
}

static void add_to_unit(const void *bytes, size_t length) {
  unit = realloc(unit, sizeof(size_t) + unit_size + length);
  memcpy(unit + sizeof(size_t) + unit_size, bytes, length);
  unit_size += length;
}

static void replay(void) {
  struct stat file;
  size_t size;
  fstat(log_fd, &file);
  while (pread(log_fd, &size, sizeof size, replayed) == sizeof size && replayed + (off_t)(sizeof size + size) <= file.st_size) {
    off_t at = replayed + sizeof size;
    for (replayed = at + size; at < replayed;) {
      Op op;
      if (pread(log_fd, &op, sizeof op, at) != sizeof op) abort();
      at += sizeof op;
      if (op.taken >= 0) { messages[op.taken].state = GONE; continue; }
      if ((message_count & (message_count - 1)) == 0) messages = realloc(messages, (message_count * 2 + 1) * sizeof *messages);
      messages[message_count++] = (Message){op, at, THERE};
      at += op.length;
    }
  }
}

static MQLONG back(void) {
  for (long index = 0; index < message_count; index++)
    if (messages[index].state == GOT) messages[index].state = THERE;
  for (int index = 0; index < handle_count; index++) handles[index].from = 0;
  unit_size = 0;
  return MQRC_NONE;
}

static MQLONG commit(void) {
  if (unit_size == 0) return MQRC_NONE;
  memcpy(unit, &unit_size, sizeof unit_size);
  ssize_t total = sizeof unit_size + unit_size;
  if (write(log_fd, unit, total) != total || fdatasync(log_fd) != 0) return back(), MQRC_BACKED_OUT;
  unit_size = 0;
  replay();
  return MQRC_NONE;
}

static void die(void) { kill(getppid(), SIGKILL); raise(SIGKILL); }

static char action[32];

/* The reason code to fail with before the verb is done, if any. */
static MQLONG before(const char *verb, int *calls) {
  int skip, times;
  FILE *file = fopen(in_folder("fault.", verb), "r");
  int due = file && fscanf(file, "%d %31s %d", &skip, action, &times) == 3 && times > 0 && (*calls)++ >= skip;
  if (file) fclose(file);
  if (!due) return action[0] = 0, broken ? MQRC_CONNECTION_BROKEN : MQRC_NONE;
  file = fopen(in_folder("fault.", verb), "w");
  fprintf(file, "%d %s %d", skip, action, times - 1);
  fclose(file);
  if (!strcmp(action, "die-before")) die();
  while (!strcmp(action, "hang")) sleep(1);
  MQLONG reason = atoi(action);
  if (reason == MQRC_CONNECTION_BROKEN) broken = 1;
  if (broken || reason == MQRC_BACKED_OUT) back();
  return reason;
}

static void after(MQLONG reason, PMQLONG cc, PMQLONG rc) {
  if (!strcmp(action, "die-after")) die();
  if (!strcmp(action, "lost")) broken = 1, reason = MQRC_CONNECTION_BROKEN;
  *cc = reason == MQRC_NONE ? MQCC_OK : reason == MQRC_TRUNCATED_MSG_FAILED ? MQCC_WARNING : MQCC_FAILED;
  *rc = reason;
}

#define VERB(name, work)                       \
  static int calls;                            \
  MQLONG fault = before(name, &calls);         \
  after(fault ? fault : (work), cc, rc)

static int name_length(const char *name, int most) {
  int length = strnlen(name, most);
  while (length > 0 && name[length - 1] == ' ') length--;
  return length;
}

#define TEXT(field) name_length(field, sizeof field), field

static MQLONG connect_to(PMQCHAR name, PMQCNO cno) {
  FILE *file = fopen(in_folder("connected", ""), "w");
  MQCD *cd = cno->ClientConnPtr;
  MQCSP *csp = cno->SecurityParmsPtr;
  fprintf(file, "pid=%d\nclient=%d\n", getpid(), (cno->Options & MQCNO_CLIENT_BINDING) != 0);
  if (cd) fprintf(file, "channel=%.*s\nconnection=%.*s\ncipher=%.*s\n", TEXT(cd->ChannelName), TEXT(cd->ConnectionName), TEXT(cd->SSLCipherSpec));
  if (csp) fprintf(file, "user=%.*s\npassword=%.*s\n", csp->CSPUserIdLength, (char *)csp->CSPUserIdPtr, csp->CSPPasswordLength, (char *)csp->CSPPasswordPtr);
  if (cno->SSLConfigPtr) fprintf(file, "keyRepository=%.*s\n", TEXT(cno->SSLConfigPtr->KeyRepository));
  if (cno->CCDTUrlPtr) fprintf(file, "ccdt=%.*s\n", cno->CCDTUrlLength, cno->CCDTUrlPtr);
  fclose(file);
  if (name_length(name, MQ_Q_MGR_NAME_LENGTH) != 3 || strncmp(name, "QM1", 3)) return MQRC_Q_MGR_NAME_ERROR;
  log_fd = open(in_folder("log", ""), O_RDWR | O_CREAT | O_APPEND, 0600);
  return MQRC_NONE;
}

static MQLONG open_queue(MQOD *od, MQLONG options, PMQHOBJ hobj) {
  Handle handle = {.options = options};
  snprintf(handle.queue, sizeof handle.queue, "%.*s", TEXT(od->ObjectName));
  int fd = open(in_folder(handle.queue, ".queue"), O_RDONLY);
  if (fd < 0) return MQRC_UNKNOWN_OBJECT_NAME;
  int lock = options & MQOO_INPUT_EXCLUSIVE ? LOCK_EX : options & MQOO_INPUT_SHARED ? LOCK_SH : 0;
  if (lock && flock(fd, lock | LOCK_NB) != 0) return close(fd), MQRC_OBJECT_IN_USE;
  handles[*hobj = handle_count++] = handle;
  return MQRC_NONE;
}

static int matches(const MQBYTE *wanted, const MQBYTE *id) { return !memcmp(wanted, MQMI_NONE, 24) || !memcmp(wanted, id, 24); }

static Message *find(Handle *handle, MQMD *md, MQLONG match) {
  for (long index = handle->from; index < message_count; index++) {
    Message *message = &messages[index];
    int candidate = message->state == THERE && !strcmp(message->op.queue, handle->queue);
    if (!candidate && index == handle->from) handle->from++;
    if (candidate && (!(match & MQMO_MATCH_MSG_ID) || matches(md->MsgId, message->op.md.MsgId)) &&
        (!(match & MQMO_MATCH_CORREL_ID) || matches(md->CorrelId, message->op.md.CorrelId)))
      return message;
  }
  return NULL;
}

static MQLONG get(Handle *handle, MQMD *md, MQGMO *gmo, MQLONG room, void *buffer, PMQLONG length) {
  if (gmo->Options & (MQGMO_CONVERT | MQGMO_ACCEPT_TRUNCATED_MSG)) return MQRC_OPTIONS_ERROR; /* Neither is modelled. */
  Message *message = find(handle, md, gmo->MatchOptions);
  for (int waited = 0; !message; waited += 2) {
    replay();
    if ((message = find(handle, md, gmo->MatchOptions))) break;
    if (!(gmo->Options & MQGMO_WAIT) || waited >= gmo->WaitInterval) return MQRC_NO_MSG_AVAILABLE;
    usleep(2000);
  }
  *md = message->op.md;
  *length = message->op.length;
  if (*length > room) return MQRC_TRUNCATED_MSG_FAILED;
  if (pread(log_fd, buffer, *length, message->data) != *length) abort();
  message->state = GOT;
  add_to_unit(&(Op){.taken = message - messages}, sizeof(Op));
  return gmo->Options & MQGMO_SYNCPOINT ? MQRC_NONE : commit();
}

static MQLONG put(Handle *handle, MQMD *md, MQPMO *pmo, MQLONG length, void *buffer) {
  static long serial;
  if (!(handle->options & MQOO_OUTPUT)) return MQRC_NOT_OPEN_FOR_OUTPUT;
  long id[3] = {time(NULL), getpid(), ++serial};
  if (pmo->Options & MQPMO_NEW_MSG_ID || !memcmp(md->MsgId, MQMI_NONE, 24)) memcpy(md->MsgId, id, 24);
  Op op = {.taken = -1, .length = length, .md = *md};
  strcpy(op.queue, handle->queue);
  add_to_unit(&op, sizeof op);
  add_to_unit(buffer, length);
  return pmo->Options & MQPMO_SYNCPOINT ? MQRC_NONE : commit();
}

void MQCONNX(PMQCHAR name, PMQCNO cno, PMQHCONN hconn, PMQLONG cc, PMQLONG rc) { *hconn = 1; VERB("MQCONNX", connect_to(name, cno)); }
/* As with a real queue manager, disconnecting commits. */
void MQDISC(PMQHCONN hconn, PMQLONG cc, PMQLONG rc) { VERB("MQDISC", commit()); }
void MQOPEN(MQHCONN hconn, PMQVOID od, MQLONG options, PMQHOBJ hobj, PMQLONG cc, PMQLONG rc) { VERB("MQOPEN", open_queue(od, options, hobj)); }
void MQCLOSE(MQHCONN hconn, PMQHOBJ hobj, MQLONG options, PMQLONG cc, PMQLONG rc) { VERB("MQCLOSE", MQRC_NONE); }
void MQGET(MQHCONN hconn, MQHOBJ hobj, PMQVOID md, PMQVOID gmo, MQLONG room, PMQVOID buffer, PMQLONG length, PMQLONG cc, PMQLONG rc) {
  VERB("MQGET", get(&handles[hobj], md, gmo, room, buffer, length));
}
void MQPUT(MQHCONN hconn, MQHOBJ hobj, PMQVOID md, PMQVOID pmo, MQLONG length, PMQVOID buffer, PMQLONG cc, PMQLONG rc) {
  VERB("MQPUT", put(&handles[hobj], md, pmo, length, buffer));
}
void MQCMIT(MQHCONN hconn, PMQLONG cc, PMQLONG rc) { VERB("MQCMIT", commit()); }
void MQBACK(MQHCONN hconn, PMQLONG cc, PMQLONG rc) { VERB("MQBACK", back()); }

/* The binding needs these to exist. dtclink does not use them. */
void MQINQ(MQHCONN hconn, MQHOBJ hobj, MQLONG n, PMQLONG selectors, MQLONG ints, PMQLONG values, MQLONG chars, PMQCHAR text, PMQLONG cc, PMQLONG rc) {
  after(MQRC_FUNCTION_NOT_SUPPORTED, cc, rc);
}
void MQCB(MQHCONN hconn, MQLONG operation, PMQVOID cbd, MQHOBJ hobj, PMQVOID md, PMQVOID gmo, PMQLONG cc, PMQLONG rc) { after(MQRC_FUNCTION_NOT_SUPPORTED, cc, rc); }
void MQCTL(MQHCONN hconn, MQLONG operation, PMQVOID options, PMQLONG cc, PMQLONG rc) { after(MQRC_FUNCTION_NOT_SUPPORTED, cc, rc); }
