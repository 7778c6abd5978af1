// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * What libsas asks for in error handling, and as devices come and go. It frees a task once that is
 * aborted, so each of these must first let go of the tasks that it ends.
 */
#include <linux/delay.h>
#include <linux/module.h>

#include "driver.h"

/* How long a SAS disk gets to bring its link back after a hard reset. */
#define RESET_SETTLE_MS 500

static bool cascade_cure = true;
module_param(cascade_cure, bool, 0444);
MODULE_PARM_DESC(cascade_cure, "Keep libsas from taking a cascaded expander for a loop");

static struct sassim_card *card_of(struct domain_device *dev)
{
	return sassim_host_of(dev->port->ha)->card;
}

/* Returns zero if the task has ended. */
static u16 tag_of(struct sas_task *task)
{
	struct sassim_card *card = card_of(task->dev);
	struct sassim_request *request;
	u16 tag;

	mutex_lock(&card->delivery);
	request = task->lldd_task;
	tag = request ? request->message.id : 0;
	mutex_unlock(&card->delivery);
	return tag;
}

static void forget_task(struct sas_task *task)
{
	struct sassim_card *card = card_of(task->dev);

	mutex_lock(&card->delivery);
	if (task->lldd_task)
		sassim_release(card, task->lldd_task, false);
	mutex_unlock(&card->delivery);
}

/* SMP and ATA have no abort. libata resets the link next, which ends the command in the disk. */
static int abort_task(struct sas_task *task)
{
	u16 tag = tag_of(task);

	if (tag && task->task_proto == SAS_PROTOCOL_SSP &&
	    sas_abort_task(task, tag) != TMF_RESP_FUNC_COMPLETE)
		return TMF_RESP_FUNC_FAILED;
	forget_task(task);
	return TMF_RESP_FUNC_COMPLETE;
}

static int query_task(struct sas_task *task)
{
	u16 tag = tag_of(task);
	int response = tag ? sas_query_task(task, tag) : TMF_RESP_FUNC_COMPLETE;

	if (response == TMF_RESP_FUNC_COMPLETE || response == TMF_RESP_FUNC_SUCC)
		return response;
	return TMF_RESP_FUNC_FAILED;
}

static int clear_unit(struct domain_device *dev, u8 *lun,
		      int (*function)(struct domain_device *, u8 *))
{
	if (dev_is_sata(dev) || function(dev, lun) != TMF_RESP_FUNC_COMPLETE)
		return TMF_RESP_FUNC_FAILED;
	sassim_end_tasks(card_of(dev), dev, lun);
	return TMF_RESP_FUNC_COMPLETE;
}

static int abort_task_set(struct domain_device *dev, u8 *lun)
{
	return clear_unit(dev, lun, sas_abort_task_set);
}

static int clear_task_set(struct domain_device *dev, u8 *lun)
{
	return clear_unit(dev, lun, sas_clear_task_set);
}

static int reset_unit(struct domain_device *dev, u8 *lun)
{
	return clear_unit(dev, lun, sas_lu_reset);
}

/* After any other failure than -ENODEV, libsas would free the tasks of all devices. */
static int reset_nexus(struct domain_device *dev)
{
	struct sas_phy *phy = sas_get_local_phy(dev);
	int error = sas_phy_reset(phy, !dev_is_sata(dev));

	sas_put_local_phy(phy);
	sassim_end_tasks(card_of(dev), dev, NULL);
	if (error)
		return -ENODEV;
	if (!dev_is_sata(dev))
		msleep(RESET_SETTLE_MS);
	return TMF_RESP_FUNC_COMPLETE;
}

static bool leads_to(const struct ex_phy *phy, const struct domain_device *child)
{
	return !memcmp(phy->attached_sas_addr, child->sas_addr, SAS_ADDR_SIZE);
}

static bool needs_cure(const struct domain_device *dev)
{
	return cascade_cure && dev->parent && dev_is_expander(dev->dev_type);
}

/*
 * libsas leaves the phys of a cascaded expander unmarked, meets the expander again, and takes it
 * for a loop (docs/linux.md). It has put all lanes into the port of the first by now.
 */
static int device_found(struct domain_device *dev)
{
	struct expander_device *parent;
	struct ex_phy *first = NULL;
	int id;

	if (!needs_cure(dev))
		return 0;
	parent = &dev->parent->ex_dev;
	for (id = 0; id < parent->num_phys && !first; id++)
		if (leads_to(&parent->ex_phy[id], dev) && parent->ex_phy[id].port)
			first = &parent->ex_phy[id];
	for (id = 0; id < parent->num_phys && first; id++) {
		if (leads_to(&parent->ex_phy[id], dev)) {
			parent->ex_phy[id].phy_state = PHY_DEVICE_DISCOVERED;
			parent->ex_phy[id].port = first->port;
		}
	}
	dev->lldd_dev = first;
	return 0;
}

/* If the expander's discovery failed, libsas deletes the port, and knows of the first phy only. */
static void undo_cure(struct domain_device *dev)
{
	struct expander_device *parent = &dev->parent->ex_dev;
	int id;

	for (id = 0; id < parent->num_phys; id++) {
		if (leads_to(&parent->ex_phy[id], dev)) {
			parent->ex_phy[id].phy_state = PHY_EMPTY;
			if (&parent->ex_phy[id] != dev->lldd_dev)
				parent->ex_phy[id].port = NULL;
		}
	}
}

static void device_gone(struct domain_device *dev)
{
	sassim_end_tasks(card_of(dev), dev, NULL);
	if (needs_cure(dev) && !test_bit(SAS_DEV_DESTROY, &dev->state))
		undo_cure(dev);
}

struct sas_domain_function_template sassim_functions = {
	.lldd_execute_task = sassim_execute_task,
	.lldd_control_phy = sassim_control_phy,
	.lldd_dev_found = device_found,
	.lldd_dev_gone = device_gone,
	.lldd_abort_task = abort_task,
	.lldd_query_task = query_task,
	.lldd_tmf_aborted = forget_task,
	.lldd_abort_task_set = abort_task_set,
	.lldd_clear_task_set = clear_task_set,
	.lldd_lu_reset = reset_unit,
	.lldd_I_T_nexus_reset = reset_nexus,
};
