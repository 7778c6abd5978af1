/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* A libsas driver for the host adapters of sas-sim. What its files share. */
#ifndef SASSIM_DRIVER_H
#define SASSIM_DRIVER_H

#include <linux/cdev.h>
#include <linux/idr.h>
#include <linux/pci.h>
#include <scsi/libsas.h>
#include <scsi/sas_ata.h>

#include "sassim.h"

#define DRV_NAME "sassim"
#define SASSIM_MOST_ADAPTERS 16
#define SASSIM_STREAMS 7

struct sassim_lane {
	struct asd_sas_phy phy;
	struct asd_sas_port port;
	u8 address[SAS_ADDR_SIZE];
	u8 frame[32];
	u8 min_rate, max_rate;
	bool is_up;		/* As the simulator last said. */
	bool is_reported;	/* As libsas was last told. */
	bool is_resetting;	/* Its loss of signal is withheld. */
	struct completion is_back;
};

struct sassim_host {
	struct sas_ha_struct ha;
	struct sassim_card *card;
	struct Scsi_Host *shost;
	u8 number;
	struct sassim_lane lanes[];
};

/* A message on its way out. */
struct sassim_request {
	struct list_head queued;
	struct sassim_message message;
	u8 head[sizeof(struct host_to_dev_fis)];
	struct scatterlist *data;
	int data_entries;
	struct sas_task *task;
	bool is_answered;		/* It lasts until then, or until it is forgotten. */
	bool is_sent;
	bool needs_abort;		/* It failed, and the target may still have it. */
	struct completion *ended;	/* For a caller that waits, in place of a task. */
	u64 *value;
};

/* The PCI device: memory that is shared with the simulator, and all adapters behind it. */
struct sassim_card {
	struct pci_dev *pci;
	void *shared;
	u32 sequence;
	struct task_struct *thread;
	wait_queue_head_t has_work;

	spinlock_t lock;		/* Guards the next two. */
	struct list_head queue;
	struct idr outstanding;

	/* Held while messages are acted on, so that no task is forgotten as it completes. */
	struct mutex delivery;
	u64 last_change;

	struct sassim_host *hosts[SASSIM_MOST_ADAPTERS];

	struct cdev streams;
	wait_queue_head_t has_input;
	struct list_head input[SASSIM_STREAMS];
};

static inline struct sassim_host *sassim_host_of(struct sas_ha_struct *ha)
{
	return container_of(ha, struct sassim_host, ha);
}

/* card.c */
int sassim_add_host(struct sassim_card *card, const struct sassim_message *hello);
void sassim_settle(struct sassim_card *card);

/* channel.c */
int sassim_greet(struct sassim_card *card);
int sassim_take_turns(void *card);
struct sassim_request *sassim_new_request(u8 type, u8 adapter, gfp_t flags);
int sassim_submit(struct sassim_card *card, struct sassim_request *request, bool is_answered);
int sassim_submit_and_wait(struct sassim_card *card, struct sassim_request *request,
			   bool is_answered);
void sassim_release(struct sassim_card *card, struct sassim_request *request, bool has_ended);

/* tasks.c */
int sassim_execute_task(struct sas_task *task, gfp_t flags);
void sassim_task_news(struct sassim_card *card, struct sassim_request *request,
		      const struct sassim_message *news);
void sassim_end_tasks(struct sassim_card *card, struct domain_device *dev, const u8 *lun);

/* phys.c */
void sassim_phy_news(struct sassim_host *host, const struct sassim_message *news);
int sassim_control_phy(struct asd_sas_phy *phy, enum phy_func function, void *argument);

/* recovery.c */
extern struct sas_domain_function_template sassim_functions;

/* streams.c */
int sassim_add_streams(struct sassim_card *card);
void sassim_remove_streams(struct sassim_card *card);
void sassim_stream_news(struct sassim_card *card, const struct sassim_message *news);

#endif
