/*
 * The verbs that the library exports, and the faults that a test injects into them.
 * A fault's ACTION is a reason code; "hang"; "lost", which does the verb and then reports a broken connection; or
 * "die-before" or "die-after", which kill this process and the dtclink that started it.
 */
#include "libmqm.h"

static int broken;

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

static int is_warning(MQLONG reason) {
  return reason == MQRC_TRUNCATED_MSG_FAILED || reason == MQRC_INCONSISTENT_CCSIDS || reason == MQRC_SELECTOR_NOT_FOR_TYPE;
}

static void after(MQLONG reason, PMQLONG cc, PMQLONG rc) {
  if (!strcmp(action, "die-after")) die();
  if (!strcmp(action, "lost")) broken = 1, reason = MQRC_CONNECTION_BROKEN;
  *cc = reason == MQRC_NONE ? MQCC_OK : is_warning(reason) ? MQCC_WARNING : MQCC_FAILED;
  *rc = reason;
}

#define VERB(name, work)                       \
  static int calls;                            \
  MQLONG fault = before(name, &calls);         \
  after(fault ? fault : (work), cc, rc)

void MQCONNX(PMQCHAR name, PMQCNO cno, PMQHCONN hconn, PMQLONG cc, PMQLONG rc) { *hconn = 1; VERB("MQCONNX", connect_to(name, cno)); }
/* As with a real queue manager, disconnecting commits. */
void MQDISC(PMQHCONN hconn, PMQLONG cc, PMQLONG rc) { VERB("MQDISC", commit()); }
void MQOPEN(MQHCONN hconn, PMQVOID od, MQLONG options, PMQHOBJ hobj, PMQLONG cc, PMQLONG rc) { VERB("MQOPEN", open_object(od, options, hobj)); }
void MQCLOSE(MQHCONN hconn, PMQHOBJ hobj, MQLONG options, PMQLONG cc, PMQLONG rc) { VERB("MQCLOSE", close_object(&handles[*hobj])); }
void MQGET(MQHCONN hconn, MQHOBJ hobj, PMQVOID md, PMQVOID gmo, MQLONG room, PMQVOID buffer, PMQLONG length, PMQLONG cc, PMQLONG rc) {
  VERB("MQGET", get(&handles[hobj], md, gmo, room, buffer, length));
}
void MQPUT(MQHCONN hconn, MQHOBJ hobj, PMQVOID md, PMQVOID pmo, MQLONG length, PMQVOID buffer, PMQLONG cc, PMQLONG rc) {
  VERB("MQPUT", put(&handles[hobj], md, pmo, length, buffer));
}
void MQCMIT(MQHCONN hconn, PMQLONG cc, PMQLONG rc) { VERB("MQCMIT", commit()); }
void MQBACK(MQHCONN hconn, PMQLONG cc, PMQLONG rc) { VERB("MQBACK", back()); }
void MQINQ(MQHCONN hconn, MQHOBJ hobj, MQLONG n, PMQLONG selectors, MQLONG ints, PMQLONG values, MQLONG chars, PMQCHAR text, PMQLONG cc, PMQLONG rc) {
  VERB("MQINQ", inquire(&handles[hobj], n, selectors, values, text));
}

/* The binding needs these to exist. dtclink does not use them. */
void MQCB(MQHCONN hconn, MQLONG operation, PMQVOID cbd, MQHOBJ hobj, PMQVOID md, PMQVOID gmo, PMQLONG cc, PMQLONG rc) { after(MQRC_FUNCTION_NOT_SUPPORTED, cc, rc); }
void MQCTL(MQHCONN hconn, MQLONG operation, PMQVOID options, PMQLONG cc, PMQLONG rc) { after(MQRC_FUNCTION_NOT_SUPPORTED, cc, rc); }
