// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The tasks of libsas as requests, and their outcomes in the terms of libsas. */
#include <linux/slab.h>
#include <scsi/scsi_cmnd.h>

#include "driver.h"

/* The buffers of libsas have room for an SMP frame's CRC, which messages leave out. */
#define CRC_BYTES 4
#define MOST_SMP_BYTES 1028
#define SHORTEST_CDB 6
#define NCQ_TAG_SHIFT 3

static u64 number_of(const u8 *big_endian)
{
	__be64 bytes;

	memcpy(&bytes, big_endian, sizeof(bytes));
	return be64_to_cpu(bytes);
}

static int describe_smp(struct sassim_request *request, struct sas_task *task)
{
	u32 bytes = task->smp_task.smp_req.length;

	if (bytes <= CRC_BYTES || bytes > MOST_SMP_BYTES + CRC_BYTES || bytes % 4)
		return -EINVAL;
	request->message.type = SASSIM_SMP;
	request->message.length = bytes - CRC_BYTES;
	request->data = &task->smp_task.smp_req;
	request->data_entries = 1;
	return 0;
}

static void describe_command(struct sassim_request *request, struct sas_task *task,
			     const void *head, u16 head_bytes)
{
	memcpy(request->head, head, head_bytes);
	request->message.head = head_bytes;
	request->message.length = head_bytes;
	request->data = task->scatter;
	request->data_entries = task->num_scatter;
	if (task->data_dir == DMA_TO_DEVICE)
		request->message.length += task->total_xfer_len;
	else if (task->data_dir == DMA_FROM_DEVICE)
		request->message.value = task->total_xfer_len;
}

static int describe_ssp(struct sassim_request *request, struct sas_task *task)
{
	struct scsi_cmnd *command = task->ssp_task.cmd;

	request->message.lun = number_of(task->ssp_task.LUN);
	if (task->tmf) {
		request->message.type = SASSIM_MANAGE;
		request->message.code = task->tmf->tmf;
		request->message.value = task->tmf->tag_of_task_to_be_managed;
		return 0;
	}
	if (command->cmd_len < SHORTEST_CDB || command->cmd_len > sizeof(request->head))
		return -EINVAL;
	request->message.type = SASSIM_SCSI;
	request->message.code = task->ssp_task.task_attr;
	describe_command(request, task, command->cmnd, command->cmd_len);
	return 0;
}

static int describe_ata(struct sassim_request *request, struct sas_task *task)
{
	struct host_to_dev_fis fis = task->ata_task.fis;
	struct ata_queued_cmd *queued = task->uldd_task;

	if (task->ata_task.device_control_reg_update || task->total_xfer_len % 4)
		return -EINVAL;
	if (task->ata_task.use_ncq)
		fis.sector_count |= queued->tag << NCQ_TAG_SHIFT;
	request->message.type = SASSIM_ATA;
	describe_command(request, task, &fis, sizeof(fis));
	return 0;
}

int sassim_execute_task(struct sas_task *task, gfp_t flags)
{
	struct domain_device *dev = task->dev;
	struct sassim_host *host = sassim_host_of(dev->port->ha);
	u32 phys = READ_ONCE(dev->port->phy_mask);
	struct sassim_request *request;
	int error;

	if (!phys)
		return -ENODEV;
	request = sassim_new_request(0, host->number, GFP_ATOMIC);
	if (!request)
		return -SAS_QUEUE_FULL;
	request->task = task;
	request->message.address = number_of(dev->sas_addr);
	request->message.phy = __ffs(phys);
	request->message.flags = SASSIM_VIA_PHY;
	if (dev->linkrate >= SAS_LINK_RATE_1_5_GBPS && dev->linkrate <= SAS_LINK_RATE_6_0_GBPS)
		request->message.rate = dev->linkrate;

	if (task->task_proto == SAS_PROTOCOL_SMP)
		error = describe_smp(request, task);
	else if (sas_protocol_ata(task->task_proto))
		error = describe_ata(request, task);
	else
		error = describe_ssp(request, task);
	if (error) {
		kfree(request);
		return error;
	}
	return sassim_submit(host->card, request, true);
}

static void set_status(struct sas_task *task, enum service_response response, int status)
{
	task->task_status.resp = response;
	task->task_status.stat = status;
}

static u32 copy_data_in(struct sas_task *task, const struct sassim_message *done)
{
	if (task->data_dir != DMA_FROM_DEVICE)
		return 0;
	return sg_copy_from_buffer(task->scatter, task->num_scatter, sassim_data(done),
				   sassim_data_length(done));
}

static void take_scsi_result(struct sas_task *task, const struct sassim_message *done)
{
	struct task_status_struct *status = &task->task_status;
	u32 moved = task->data_dir == DMA_TO_DEVICE ? done->value : copy_data_in(task, done);

	status->residual = task->total_xfer_len - moved;
	status->buf_valid_size = min_t(int, done->head, SAS_STATUS_BUF_SIZE);
	memcpy(status->buf, sassim_head(done), status->buf_valid_size);
	if (done->code == SAM_STAT_GOOD && status->residual)
		status->stat = SAS_DATA_UNDERRUN;
}

static void take_result(struct sas_task *task, u8 type, const struct sassim_message *done)
{
	struct ata_task_resp *registers = (void *)task->task_status.buf;

	/* The codes of SCSI status and of task management are those of libsas. */
	set_status(task, SAS_TASK_COMPLETE, done->code);
	switch (type) {
	case SASSIM_SMP:
		/* Discovery would take an underrun for an error. */
		sg_copy_from_buffer(&task->smp_task.smp_resp, 1, sassim_data(done), done->length);
		break;
	case SASSIM_SCSI:
		take_scsi_result(task, done);
		break;
	case SASSIM_ATA:
		copy_data_in(task, done);
		registers->frame_len = done->head;
		memcpy(registers->ending_fis, sassim_head(done), sizeof(struct dev_to_host_fis));
		task->task_status.buf_valid_size = sizeof(*registers);
		task->task_status.stat = SAS_PROTO_RESPONSE;
		break;
	}
}

static bool is_unreachable(u8 failure)
{
	return failure == SASSIM_REJECTED || failure == SASSIM_NEXUS_LOSS ||
	       failure == SASSIM_OPEN_TIMEOUT || failure == SASSIM_NO_LINK;
}

static void take_ssp_failure(struct sas_task *task, const struct sassim_message *failed)
{
	BUILD_BUG_ON((int)SASSIM_RETRY != SAS_OREJ_RSVD_RETRY);
	switch (failed->code) {
	case SASSIM_REJECTED:
		set_status(task, SAS_TASK_COMPLETE, SAS_OPEN_REJECT);
		task->task_status.open_rej_reason = failed->detail;
		break;
	case SASSIM_NEXUS_LOSS:
	case SASSIM_OPEN_TIMEOUT:
		set_status(task, SAS_TASK_COMPLETE, SAS_OPEN_TO);
		break;
	case SASSIM_NO_LINK:
		set_status(task, SAS_TASK_UNDELIVERED, SAS_PHY_DOWN);
		break;
	default:
		/* The one status for a passing error that the SCSI layer retries. */
		set_status(task, SAS_TASK_COMPLETE, SAS_OPEN_REJECT);
		task->task_status.open_rej_reason = SAS_OREJ_RSVD_RETRY;
	}
}

static void take_failure(struct sas_task *task, u8 type, const struct sassim_message *failed)
{
	if (type == SASSIM_SCSI || type == SASSIM_MANAGE)
		take_ssp_failure(task, failed);
	else if (is_unreachable(failed->code))
		set_status(task, SAS_TASK_UNDELIVERED,
			   type == SASSIM_SMP ? SAS_DEVICE_UNKNOWN : SAS_PHY_DOWN);
	else if (failed->code == SASSIM_ABORTED)
		set_status(task, SAS_TASK_COMPLETE, SAS_ABORTED_TASK);
	else
		set_status(task, SAS_TASK_COMPLETE,
			   failed->code == SASSIM_NAK ? SAS_NAK_R_ERR : SAS_INTERRUPTED);
}

/*
 * An NCQ error ends all of a disk's commands, and only log 10h tells whose error it was. libata
 * reads that, and retries the others if they look aborted.
 */
static void report_as_aborted(struct sas_task *task)
{
	struct ata_task_resp *registers = (void *)task->task_status.buf;
	struct dev_to_host_fis *fis = (void *)registers->ending_fis;

	set_status(task, SAS_TASK_COMPLETE, SAS_PROTO_RESPONSE);
	task->task_status.buf_valid_size = sizeof(*registers);
	fis->status = ATA_DRDY | ATA_ERR;
	fis->error = ATA_ABORTED;
}

static bool is_failed_ncq(struct sas_task *task)
{
	struct ata_task_resp *registers = (void *)task->task_status.buf;
	struct dev_to_host_fis *fis = (void *)registers->ending_fis;

	return sas_protocol_ata(task->task_proto) && task->ata_task.use_ncq &&
	       (task->task_status.stat != SAS_PROTO_RESPONSE || (fis->status & ATA_ERR));
}

/* A task whose own timer has expired belongs to its waiter, who frees it. */
static void finish(struct sas_task *task)
{
	bool has_timed_out;

	if (is_failed_ncq(task))
		report_as_aborted(task);
	spin_lock_irq(&task->task_state_lock);
	has_timed_out = task->task_state_flags & SAS_TASK_STATE_ABORTED;
	task->task_state_flags &= ~SAS_TASK_STATE_PENDING;
	if (!has_timed_out)
		task->task_state_flags |= SAS_TASK_STATE_DONE;
	spin_unlock_irq(&task->task_state_lock);
	if (!has_timed_out)
		task->task_done(task);
}

/* Whether the target may still be at work on a command that the adapter has given up. */
static bool leaves_command(u8 type, const struct sassim_message *news)
{
	if (type != SASSIM_SCSI && type != SASSIM_ATA)
		return false;
	if (news->type != SASSIM_FAILED)
		return news->type == SASSIM_UNACKNOWLEDGED;
	return (news->flags & SASSIM_TRANSMITTED) && !is_unreachable(news->code) &&
	       news->code != SASSIM_INVALID_FRAME && news->code != SASSIM_ABORTED;
}

void sassim_task_news(struct sassim_card *card, struct sassim_request *request,
		      const struct sassim_message *news)
{
	struct sas_task *task = request->task;
	u8 type = request->message.type;

	if (leaves_command(type, news)) {
		/* Starts error handling at once, which comes back to abort the task. */
		request->needs_abort = news->type == SASSIM_FAILED;
		sas_task_abort(task);
		return;
	}
	if (news->type == SASSIM_UNACKNOWLEDGED) {
		struct sassim_request *resend;

		/* A TASK frame is sent again (9.2.4.3). Without memory, it times out. */
		resend = sassim_new_request(SASSIM_RESEND, news->adapter, GFP_NOIO);
		if (resend) {
			resend->message.id = news->id;
			sassim_submit(card, resend, false);
		}
		return;
	}
	sassim_release(card, request, true);
	if (news->type == SASSIM_DONE)
		take_result(task, type, news);
	else
		take_failure(task, type, news);
	finish(task);
}

static bool is_chosen(struct sas_task *task, struct domain_device *dev, const u8 *lun)
{
	if (!dev)
		return test_bit(SAS_DEV_GONE, &task->dev->state);
	return task->dev == dev && (!lun || !memcmp(task->ssp_task.LUN, lun, sizeof(u64)));
}

/* Ends the tasks of one logical unit, of a whole device, or with neither of all lost devices. */
void sassim_end_tasks(struct sassim_card *card, struct domain_device *dev, const u8 *lun)
{
	struct sassim_request *request;
	int id;

	mutex_lock(&card->delivery);
	for (id = 0;; id++) {
		struct sas_task *task;

		spin_lock_irq(&card->lock);
		request = idr_get_next(&card->outstanding, &id);
		spin_unlock_irq(&card->lock);
		if (!request)
			break;
		task = request->task;
		if (!task || !is_chosen(task, dev, lun))
			continue;
		sassim_release(card, request, false);
		if (test_bit(SAS_DEV_GONE, &task->dev->state))
			set_status(task, SAS_TASK_UNDELIVERED, SAS_DEVICE_UNKNOWN);
		else
			set_status(task, SAS_TASK_COMPLETE, SAS_ABORTED_TASK);
		finish(task);
	}
	mutex_unlock(&card->delivery);
}
