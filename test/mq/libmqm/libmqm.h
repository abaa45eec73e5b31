/*
 * A stand-in for IBM's libmqm_r.so, so that the real ibmmq binding can be tested with no queue manager.
 * Its limits and reason codes are those of IBM's reference pages.
 *
 * The folder in MQ_STANDIN holds:
 *   log, log.NAME  every committed unit of work of QM1, or of another queue manager; each is appended by one write
 *   NAME.queue     one for each queue that exists; it is also the lock for exclusive input
 *   attributes     lines of "OBJECT KEY VALUE", read on connecting; the last one counts (see stand-in.ts)
 *   fault.VERB     "SKIP ACTION TIMES": after SKIP calls in a process, do ACTION, TIMES times in all
 *   connected      the options of the last MQCONNX
 * A unit of work lives only in its process's memory, so it is backed out when the process dies, and no other process
 * sees its gets or counts its puts.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "cmqc.h"
#include "cmqxc.h"

#pragma GCC visibility push(hidden)

/* IBM's defaults. MAXMSGL is the same for a queue, a queue manager and a channel. */
enum { MAXUMSGS = 10000, MAXDEPTH = 5000, MAXMSGL = 4194304, MAXHANDS = 256 };

/* In the log: a put, with `length` bytes after it, or the removal of the message at index `taken`. log.ts has the same. */
typedef struct { MQLONG taken, length; char queue[52]; MQMD md; } Op;
typedef struct { char name[52]; long depth, uncommitted; } Queue;
typedef struct { Op op; Queue *queue; off_t data; enum { THERE, GOT, GONE } state; } Message;
/* `queue` is NULL for the queue manager itself. `instances` lists those of a cluster queue, which take turns unless bound. */
typedef struct { Queue *queue; MQLONG options; long from, max_depth, max_length, turn; int bound, no_get, no_put; const char *instances; } Handle;
typedef struct { char key[49], name[49]; int zos; long max_unit, max_length, channel_length; } Manager;

/* settings.c */
const char *in_folder(const char *prefix, const char *suffix);
void read_attributes(void);
const char *attribute(const char *object, const char *key, const char *otherwise);
long number(const char *object, const char *key, long otherwise);
int is(const char *object, const char *key, const char *value);
const char *item(const char *list, long index);

/* store.c */
extern Message *messages;
extern long message_count, unit_count;
void open_log(const char *owner);
Queue *queue_named(const char *name);
void replay(void);
void await_commit(int ms);
void read_data(Message *message, void *buffer);
void take(Message *message);
void add(Queue *queue, MQMD *md, MQLONG length, const void *bytes);
MQLONG commit(void);
MQLONG back(void);

/* objects.c */
extern Manager manager;
extern Handle handles[];
extern int handle_count;
MQLONG connect_to(PMQCHAR name, PMQCNO cno);
MQLONG open_object(MQOD *od, MQLONG options, PMQHOBJ hobj);
MQLONG close_object(Handle *handle);
MQLONG inquire(Handle *handle, MQLONG count, PMQLONG selectors, PMQLONG values, PMQCHAR text);

/* messages.c */
MQLONG get(Handle *handle, MQMD *md, MQGMO *gmo, MQLONG room, char *buffer, PMQLONG length);
MQLONG put(Handle *handle, MQMD *md, MQPMO *pmo, MQLONG length, void *buffer);

#pragma GCC visibility pop
